#ifndef WCDP_SOLVERS_FINITE_PLANNED_PLANNED_POLICY_H_
#define WCDP_SOLVERS_FINITE_PLANNED_PLANNED_POLICY_H_

#include <memory>

#include "absl/status/statusor.h"
#include "solvers/finite/fitted/scaled_lagrangian.h"
#include "solvers/finite/policies/route_policy.h"
#include "solvers/finite/simulation/evaluate.h"

namespace wcdp {

// With certain moves, a good path is a good policy. This one follows a searched
// path, and is `greedy` wherever it is off it. Over an infinite horizon it
// looks at the states alone.
//
// Null if that earns no more than `rival`, or if the problem is too large.
absl::StatusOr<std::shared_ptr<const RoutePolicy>> PlanPolicy(
    const Simulation& simulation, const ScaledLagrangian& lagrangian,
    const std::shared_ptr<const ScorePolicy>& greedy, const MarkovPolicy& rival,
    double effort);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_PLANNED_PLANNED_POLICY_H_
