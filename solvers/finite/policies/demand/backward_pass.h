#ifndef WCDP_SOLVERS_FINITE_POLICIES_DEMAND_BACKWARD_PASS_H_
#define WCDP_SOLVERS_FINITE_POLICIES_DEMAND_BACKWARD_PASS_H_

#include <memory>

#include "absl/status/statusor.h"
#include "solvers/finite/core/distinct_rows.h"
#include "solvers/finite/knapsack/knapsack.h"
#include "solvers/finite/policies/demand/demand_value.h"
#include "solvers/finite/policies/fitted/explored_paths.h"
#include "solvers/finite/policies/fitted/scaled_lagrangian.h"

namespace wcdp {

// Goes through the paths from their last period to their first. In each it
// clears the budgets on every path, by the next period's value, and so learns
// what every state would be worth there. Regressing that on the demand gives
// the period's own value. One path thus informs all states of all projects.
//
// Over an infinite horizon, the periods from `steady_from` on share one value.
// The pass then starts from `tail`, an earlier estimate of it. See Market for
// `lumps`.
absl::StatusOr<std::shared_ptr<const DemandValue>> PassBackward(
    const Knapsack& knapsack, const DistinctRows& rows,
    const ScaledLagrangian& lagrangian, const ExploredPaths& paths,
    int steady_from, const DemandValue::Period& tail, bool lumps);

// The Lagrangian value, in that form.
DemandValue PlainDemandValue(const Model& model,
                             const ScaledLagrangian& lagrangian);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_DEMAND_BACKWARD_PASS_H_
