#ifndef WCDP_SOLVERS_FINITE_POLICIES_PLANNED_PLANNED_POLICY_H_
#define WCDP_SOLVERS_FINITE_POLICIES_PLANNED_PLANNED_POLICY_H_

#include <memory>
#include <optional>

#include "absl/status/statusor.h"
#include "solvers/finite/policies/planned/route_policy.h"
#include "solvers/finite/simulation/evaluate.h"

namespace wcdp {

// Nothing if the problem is too large to plan.
std::optional<int> PeriodsToPlan(const Model& model);

// With certain moves, a good path is a good policy. This one follows a searched
// path, and is `greedy` wherever it is off it. Over an infinite horizon it
// looks at the states alone.
//
// The search goes by `residuals` and by `prices` for each of PeriodsToPlan,
// both in reward scales. Null if the path earns no more than `rival`.
absl::StatusOr<std::shared_ptr<const RoutePolicy>> PlanPolicy(
    const Simulation& simulation, const ActionTables& residuals,
    const Multipliers& prices, const std::shared_ptr<const ScorePolicy>& greedy,
    const MarkovPolicy& rival, double effort);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_PLANNED_PLANNED_POLICY_H_
