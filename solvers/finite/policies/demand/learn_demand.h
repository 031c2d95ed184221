#ifndef WCDP_SOLVERS_FINITE_POLICIES_DEMAND_LEARN_DEMAND_H_
#define WCDP_SOLVERS_FINITE_POLICIES_DEMAND_LEARN_DEMAND_H_

#include <memory>

#include "absl/status/statusor.h"
#include "solvers/finite/core/distinct_rows.h"
#include "solvers/finite/policies/demand/demand_policy.h"
#include "solvers/finite/policies/fitted/fitted_value.h"

namespace wcdp {

// The value of demand_value.h, and what follows from it.
struct LearntDemand {
  ScaledLagrangian lagrangian;
  DistinctRows rows;
  // At the clearing prices.
  std::shared_ptr<const DemandValue> value;
  // For that value, or for one that also counts lumps.
  std::shared_ptr<const DemandPolicy> policy;
  FitTrial trial;
};

// Follows `greedy`, learns the value from its paths, and does the same a few
// more times with the policy that results. Where usages are large beside the
// budgets, it goes on to count their lumps, and keeps the better policy. No
// estimate uses those scenarios. The simulation's control must be the penalty
// of `value`, the Lagrangian bound, and must outlive the result.
absl::StatusOr<LearntDemand> LearnDemand(const Simulation& simulation,
                                         const SeparableValue& value,
                                         const MarkovPolicy& greedy,
                                         const FitOptions& options);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_DEMAND_LEARN_DEMAND_H_
