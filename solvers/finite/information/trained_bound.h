#ifndef WCDP_SOLVERS_FINITE_INFORMATION_TRAINED_BOUND_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_TRAINED_BOUND_H_

#include "absl/status/statusor.h"
#include "solvers/common/outcome.h"
#include "solvers/finite/core/policy.h"
#include "solvers/finite/policies/demand/learn_demand.h"
#include "solvers/finite/simulation/evaluate.h"

namespace wcdp {

// An upper bound on how far `policy` is from optimal: the mean of what
// foresight could add to its path, under a penalty that is trained to make that
// small. The simulation's control must be the Lagrangian bound behind `learnt`.
absl::StatusOr<Outcome> BoundPolicysLoss(const Simulation& simulation,
                                         const LearntDemand& learnt,
                                         const MarkovPolicy& policy,
                                         const EvaluationOptions& options,
                                         double effort);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_TRAINED_BOUND_H_
