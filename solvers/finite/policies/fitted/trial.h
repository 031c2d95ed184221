#ifndef WCDP_SOLVERS_FINITE_POLICIES_FITTED_TRIAL_H_
#define WCDP_SOLVERS_FINITE_POLICIES_FITTED_TRIAL_H_

#include <optional>

#include "absl/status/statusor.h"
#include "solvers/finite/simulation/evaluate.h"

namespace wcdp {

// What pilot scenarios showed of a fitted value and its policy.
struct FitTrial {
  // How much more the policy earned than its rival, and whether it should take
  // that one's place.
  double lead = 0;
  bool keeps_policy = false;
  // The value, unless the Lagrangian's serves better or is safer.
  std::optional<ControlVariate> control;
  // Whether the policy's value may hang on events too rare to have been seen.
  bool rare_events = false;
  // Whether they could cost more than all the regret that was seen. A sampled
  // bound that allows for them is then no better than the Lagrangian.
  bool rare_events_dominate = false;
};

// The simulation's control must be the Lagrangian bound's penalty.
absl::StatusOr<FitTrial> TryOut(const Simulation& pilot,
                                const MarkovPolicy& policy,
                                ControlVariate control,
                                const MarkovPolicy& rival,
                                const HorizonRule& rule, int scenarios);

// A penalty's residual for one joint action.
double PlainResidual(const Model& model, const SeparablePenalty& penalty,
                     Node node, absl::Span<const int> actions);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_FITTED_TRIAL_H_
