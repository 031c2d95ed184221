#ifndef WCDP_SOLVERS_FINITE_INFORMATION_TRAINED_BOUND_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_TRAINED_BOUND_H_

#include "absl/status/statusor.h"
#include "solvers/common/outcome.h"
#include "solvers/finite/core/policy.h"
#include "solvers/finite/policies/fitted/fitted_value.h"
#include "solvers/finite/simulation/evaluate.h"

namespace wcdp {

// An upper bound on how far `policy` is from optimal: the mean of what
// foresight could add to its path, under a penalty that is trained to make that
// small. The simulation's control must be the Lagrangian bound behind `fitted`.
absl::StatusOr<Outcome> BoundPolicysLoss(const Simulation& simulation,
                                         const FittedValue& fitted,
                                         const MarkovPolicy& policy,
                                         const EvaluationOptions& options,
                                         double effort);

// Whether the problem is small enough for that. It costs next to nothing.
absl::Status CheckTrainedBoundFits(const Model& model,
                                   const EvaluationOptions& options);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_TRAINED_BOUND_H_
