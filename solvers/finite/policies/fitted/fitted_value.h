#ifndef WCDP_SOLVERS_FINITE_POLICIES_FITTED_FITTED_VALUE_H_
#define WCDP_SOLVERS_FINITE_POLICIES_FITTED_FITTED_VALUE_H_

#include <memory>

#include "absl/status/statusor.h"
#include "solvers/finite/policies/fitted/congestion.h"
#include "solvers/finite/policies/fitted/quadratic_policy.h"
#include "solvers/finite/policies/fitted/scaled_lagrangian.h"
#include "solvers/finite/policies/fitted/trial.h"
#include "solvers/finite/simulation/evaluate.h"

namespace wcdp {

struct FitOptions {
  // Multiplies the sample.
  double effort;
  HorizonOptions horizon;
  double work_limit;
  // Whether one round of policy iteration will do.
  bool rough = false;
};

// The value W of congestion.h, and what follows from it.
struct FittedValue {
  ScaledLagrangian lagrangian;
  Congestion congestion;
  // Greedy for W.
  std::shared_ptr<const QuadraticPolicy> policy;
  FitTrial trial;
};

// Fits W by a few rounds of policy iteration from `greedy`, on scenarios that
// no estimate uses. The simulation's control must be the penalty of `value`,
// the Lagrangian bound, and must outlive the result.
absl::StatusOr<FittedValue> FitValue(const Simulation& simulation,
                                     const SeparableValue& value,
                                     const MarkovPolicy& greedy,
                                     const FitOptions& options);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_FITTED_FITTED_VALUE_H_
