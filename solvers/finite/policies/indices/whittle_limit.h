#ifndef WCDP_SOLVERS_FINITE_POLICIES_INDICES_WHITTLE_LIMIT_H_
#define WCDP_SOLVERS_FINITE_POLICIES_INDICES_WHITTLE_LIMIT_H_

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/finite/project.h"
#include "solvers/finite/core/bandit.h"
#include "solvers/finite/policies/indices/whittle_sweep.h"

namespace wcdp {

// The limit of the Whittle indices as the discount tends to 1, whatever the
// recurrent classes. It extrapolates from two discounts very near 1, in
// quadruple precision. `scale` is the size of an ordinary index.
absl::StatusOr<WhittleIndices> LimitOfWhittleIndices(
    const Stage& stage, absl::Span<const BanditActions> pairs,
    const SweepTolerances& tiny, double scale);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_INDICES_WHITTLE_LIMIT_H_
