#ifndef WCDP_SOLVERS_FINITE_METHODS_COUNT_METHODS_H_
#define WCDP_SOLVERS_FINITE_METHODS_COUNT_METHODS_H_

#include <memory>

#include "absl/status/statusor.h"
#include "solvers/common/method.h"
#include "solvers/finite/methods/finite_instance.h"
#include "solvers/finite/policies/ranked_policy.h"

namespace wcdp {

// Methods that work on the counts of identical copies, under any criterion.

// `exact`, or `optimal_policy` if the policy is needed.
absl::StatusOr<Found<FiniteSolution>> RunExactByCounts(
    FiniteInstance& instance, const FiniteOptions& options, bool needs_policy);

// The same rule on counts, and as it is saved.
struct CountedScores {
  std::shared_ptr<const RankedPolicy> counting;
  std::shared_ptr<const ScorePolicy> saved;
};
// The knapsack must be rankable.
CountedScores CountScores(FiniteInstance& instance, const ScorePolicy& policy);

// lp_update_policy. `terminal` values the states after its window, unless the
// LP does that itself or a setting says not to.
absl::StatusOr<std::shared_ptr<const LpUpdatePolicy>> MakeLpUpdatePolicy(
    FiniteInstance& instance, const FiniteOptions& options,
    const SeparableValue& terminal);

// That method, for a total reward.
absl::StatusOr<Found<FiniteSolution>> RunLpUpdate(FiniteInstance& instance,
                                                  const FiniteOptions& options);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_METHODS_COUNT_METHODS_H_
