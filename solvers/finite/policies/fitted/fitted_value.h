#ifndef WCDP_SOLVERS_FINITE_POLICIES_FITTED_FITTED_VALUE_H_
#define WCDP_SOLVERS_FINITE_POLICIES_FITTED_FITTED_VALUE_H_

#include <memory>
#include <optional>

#include "absl/status/statusor.h"
#include "solvers/finite/policies/fitted/congestion.h"
#include "solvers/finite/policies/fitted/quadratic_policy.h"
#include "solvers/finite/policies/fitted/scaled_lagrangian.h"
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
  // Greedy for W. Null if the Lagrangian's greedy policy did better.
  std::shared_ptr<const QuadraticPolicy> policy;
  // W, unless the Lagrangian value serves better or is safer.
  std::optional<ControlVariate> control;
  // Whether the policy's value may hang on events too rare to have been seen.
  bool rare_events = false;
  // Whether they could cost more than all the regret that was seen. A sampled
  // bound that allows for them is then no better than the Lagrangian.
  bool rare_events_dominate = false;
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
