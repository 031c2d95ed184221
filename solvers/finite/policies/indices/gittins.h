#ifndef WCDP_SOLVERS_FINITE_POLICIES_INDICES_GITTINS_H_
#define WCDP_SOLVERS_FINITE_POLICIES_INDICES_GITTINS_H_

#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/finite/project.h"
#include "solvers/finite/core/bandit.h"

namespace wcdp {

// Whether every passive action keeps the state.
bool IsRested(const Stage& stage, absl::Span<const BanditActions> pairs);

// The Whittle indices of such a project under a discount, by Sonin's state
// elimination: the state with the best ratio of reward to usage has that index,
// and is taken out of the chain. It is fast for as long as the rows stay
// sparse, as a Bernoulli arm's do. Nothing if it would take more than
// `most_work`.
absl::StatusOr<std::optional<std::vector<double>>> GittinsIndices(
    const Stage& stage, absl::Span<const BanditActions> pairs, double discount,
    double most_work);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_INDICES_GITTINS_H_
