#ifndef WCDP_SOLVERS_FINITE_POLICIES_FLUID_ROUNDING_H_
#define WCDP_SOLVERS_FINITE_POLICIES_FLUID_ROUNDING_H_

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "solvers/finite/core/classes.h"
#include "solvers/finite/lagrangian/fluid_lp.h"

namespace wcdp {

// Finds a feasible joint action near the plan. Each move keeps its whole copies
// if it can. Where usages are all 0 or one amount, the rest go to the largest
// fractions. Lumpy ones would then leave the budget ill used, so they go by
// merit. `taken` is by move. Returns false if no joint action is feasible.
absl::StatusOr<bool> RoundToFeasible(const Classes& classes, Node node,
                                     absl::Span<const int> counts,
                                     const FluidPlan& plan, bool lumpy,
                                     absl::Span<int> taken);

// Makes the plan whole in each cell that has two moves. With `share` uniform on
// (0, 1) every move keeps its mean, and a bandit keeps its total of pulls.
void RoundAtRandom(const Classes& classes, Node node,
                   absl::Span<const int> counts, double share, FluidPlan* plan);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_FLUID_ROUNDING_H_
