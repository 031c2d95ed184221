#ifndef WCDP_SOLVERS_FINITE_PLANNED_PLANNED_POLICY_H_
#define WCDP_SOLVERS_FINITE_PLANNED_PLANNED_POLICY_H_

#include <memory>

#include "absl/status/statusor.h"
#include "solvers/finite/fitted/scaled_lagrangian.h"
#include "solvers/finite/policies/score_policy.h"
#include "solvers/finite/simulation/evaluate.h"

namespace wcdp {

// With certain moves, a good path is a good policy. This one follows a searched
// path for as long as the periods carry weight. After that it is greedy, and so
// is any copy that is found off the path.
//
// Null if that earns no more than `rival`, or if the problem is too large.
absl::StatusOr<std::shared_ptr<const ScorePolicy>> PlanPolicy(
    const Simulation& simulation, const ScaledLagrangian& lagrangian,
    const MarkovPolicy& rival, double effort);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_PLANNED_PLANNED_POLICY_H_
