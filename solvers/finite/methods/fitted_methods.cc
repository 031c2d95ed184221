#include "solvers/finite/methods/fitted_methods.h"

#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/finite/information/trained_bound.h"

namespace wcdp {
namespace {

absl::StatusOr<Outcome> FittedPolicysValue(Simulation simulation,
                                           const EvaluationOptions& options,
                                           FiniteInstance::Fitted* fitted) {
  if (fitted->evaluated && fitted->evaluated->first == options &&
      !options.sample.timed)
    return fitted->evaluated->second;
  if (fitted->value.control) simulation.fitted = &*fitted->value.control;
  WCDP_ASSIGN_OR_RETURN(Outcome outcome,
                        EvaluatePolicy(simulation, *fitted->policy, options));
  fitted->evaluated = {options, outcome};
  return outcome;
}

}  // namespace

absl::StatusOr<Found<FiniteSolution>> RunFittedPolicy(
    FiniteInstance& instance, const FiniteOptions& options) {
  WCDP_ASSIGN_OR_RETURN(FiniteInstance::Fitted* const fitted,
                        instance.Fit(options));
  WCDP_ASSIGN_OR_RETURN(const GuidedSimulation simulation,
                        instance.Simulator(options));
  WCDP_ASSIGN_OR_RETURN(
      Outcome outcome,
      FittedPolicysValue(simulation, options.evaluation(), fitted));
  outcome.AddNote(instance.knapsack().QuickCaveat());
  return Found<FiniteSolution>(outcome, {.policy = fitted->saved});
}

absl::StatusOr<Found<FiniteSolution>> RunInformationTrained(
    FiniteInstance& instance, const FiniteOptions& options) {
  EvaluationOptions parts = options.evaluation();
  // The errors of the two parts add up.
  if (parts.sample.precision) *parts.sample.precision /= 2;
  EvaluationOptions for_loss = parts;
  double effort = options.effort;
  if (instance.optimum() && for_loss.sample.work_target) {
    *for_loss.sample.work_target *= FiniteInstance::kBriefShare;
    effort *= FiniteInstance::kBriefShare;
  }
  WCDP_RETURN_IF_ERROR(CheckTrainedBoundFits(instance.model(), for_loss));
  WCDP_ASSIGN_OR_RETURN(FiniteInstance::Fitted* const fitted,
                        instance.Fit(options));
  WCDP_ASSIGN_OR_RETURN(const GuidedSimulation simulation,
                        instance.Simulator(options));
  Outcome value;
  {
    const Limits limits(SecondsLeft() / 4);
    WCDP_ASSIGN_OR_RETURN(value, FittedPolicysValue(simulation, parts, fitted));
  }
  WCDP_ASSIGN_OR_RETURN(Outcome bound,
                        BoundPolicysLoss(simulation, fitted->value,
                                         *fitted->policy, for_loss, effort));
  bound.estimate = value.estimate + bound.estimate;
  instance.set_trained_bound(bound.estimate);
  if (bound.note.empty()) bound.note = value.note;
  if (bound.stop_reason == PRECISION_REACHED && value.stop_reason != CONVERGED)
    bound.stop_reason = value.stop_reason;
  return bound;
}

}  // namespace wcdp
