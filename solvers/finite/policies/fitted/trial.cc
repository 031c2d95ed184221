#include "solvers/finite/policies/fitted/trial.h"

#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/parallel.h"
#include "solvers/finite/simulation/regret.h"
#include "solvers/finite/simulation/simulate.h"

namespace wcdp {
namespace {

// A policy's values on some scenarios, under each control variate.
struct PilotValues {
  std::vector<double> plain, controlled;
};

absl::StatusOr<PilotValues> SimulatePilots(const Simulation& simulation,
                                           const MarkovPolicy& policy,
                                           const ControlVariate& control,
                                           const HorizonRule& rule,
                                           int scenarios) {
  const Model& model = simulation.model;
  PilotValues values{
      std::vector<double>(scenarios, simulation.control.start_value),
      std::vector<double>(scenarios, control.start_value)};
  WCDP_RETURN_IF_ERROR(TryParallelFor(scenarios, [&](int i) -> absl::Status {
    const Scenario scenario = simulation.Draw(rule, i);
    const auto residual = [&](Node node, absl::Span<const int> states,
                              absl::Span<const int> actions) {
      values.plain[i] +=
          scenario.weight(node.period()) *
          PlainResidual(model, simulation.control, node, actions);
      return control.residual(node, states, actions);
    };
    WCDP_ASSIGN_OR_RETURN(const double sum,
                          Simulate(model, policy, residual, scenario));
    values.controlled[i] += sum;
    return absl::OkStatus();
  }));
  return values;
}

}  // namespace

double PlainResidual(const Model& model, const SeparablePenalty& penalty,
                     Node node, absl::Span<const int> actions) {
  double sum = penalty.constant[node];
  for (int c = 0; c < actions.size(); ++c)
    sum += penalty.Of(model, c, node)[actions[c]];
  return sum;
}

absl::StatusOr<FitTrial> TryOut(const Simulation& pilot,
                                const MarkovPolicy& policy,
                                ControlVariate control,
                                const MarkovPolicy& rival,
                                const HorizonRule& rule, int scenarios) {
  WCDP_ASSIGN_OR_RETURN(
      const PilotValues own,
      SimulatePilots(pilot, policy, control, rule, scenarios));
  WCDP_ASSIGN_OR_RETURN(const PilotValues other,
                        SimulatePilots(pilot, rival, control, rule, scenarios));
  // The control's own noise would hide from the guards that a sample has seen
  // too little.
  Risk risk = RiskOfRegret(pilot.model, pilot.control, policy.scores(), rule);
  risk.tail = {};
  const Unseen unseen = AllowForUnseen(own.plain, risk);
  FitTrial trial{.rare_events = !pilot.model.IsDeterministic() && unseen.any()};
  trial.rare_events_dominate =
      trial.rare_events &&
      unseen.below >= pilot.control.start_value - Mean(own.plain);
  if (!trial.rare_events && Variance(own.controlled) < Variance(own.plain))
    trial.control = std::move(control);
  const SampleMean lead =
      trial.control ? SampleMean(own.controlled) - SampleMean(other.controlled)
                    : SampleMean(own.plain) - SampleMean(other.plain);
  trial.lead = lead.value();
  // The fit has the benefit of the doubt, unless it cannot have seen enough.
  const double needed = (trial.rare_events ? 2 : -1) * lead.sampling_error();
  trial.keeps_policy =
      lead.value() > needed + 1e-9 * pilot.model.reward_scale();
  return trial;
}

}  // namespace wcdp
