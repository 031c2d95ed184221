#include "solvers/finite/information/trained_bound.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/monte_carlo.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/information/relaxation.h"
#include "solvers/finite/information/tuning.h"
#include "solvers/finite/simulation/regret.h"

namespace wcdp {
namespace {

// At an effort of 1, where no work_target says otherwise.
constexpr double kUsualTarget = 9e9;

// Gains are kept in single precision.
absl::Status CheckResiduals(const Model& model, const ActionTables& residuals) {
  for (int n = 0; n < model.num_projects(); ++n) {
    for (const Node node : model.Nodes(residuals.stages(n))) {
      for (int a = 0; a < model.projects()[n].num_actions(); ++a) {
        if (model.projects()[n].usable[a] &&
            !(std::abs(residuals.Row(n, node)[a]) < 1e9))
          return absl::FailedPreconditionError(
              "needs rewards of like size, and some are over 1e9 times the "
              "rest");
      }
    }
  }
  return absl::OkStatus();
}

// An event that the sample missed could hide a gap. It could also hide a large
// charge, but missing that errs on the safe side.
Risk RiskOfGap(const Simulation& simulation, const LearntDemand& learnt,
               const HorizonRule& rule) {
  Risk risk = RiskOfRegret(simulation.model, simulation.control,
                           &simulation.control.residuals, rule);
  risk.gain = std::exchange(risk.loss, 0);
  // Smoothing leaves each scenario a trace of a gap, which is no event.
  risk.everyday_counts = true;
  // The penalty's own noise could hide the signs that the pilots showed.
  risk.suspected = learnt.trial.rare_events;
  risk.tail.start = 0;
  return risk;
}

}  // namespace

absl::StatusOr<Outcome> BoundPolicysLoss(const Simulation& simulation,
                                         const LearntDemand& learnt,
                                         const MarkovPolicy& policy,
                                         const EvaluationOptions& options,
                                         double effort) {
  const Model& model = simulation.model;
  if (learnt.trial.rare_events_dominate)
    return absl::FailedPreconditionError(
        "its pilot scenarios may have missed an event too rare to be sampled, "
        "which could outweigh all that they saw; use information_practical");
  WCDP_RETURN_IF_ERROR(CheckResiduals(model, learnt.lagrangian.residuals));

  const HorizonRule rule = HorizonRule::ForPolicy(model, options.horizon);
  constexpr char kInstead[] = "information_practical";
  WCDP_RETURN_IF_ERROR(rule.CheckLength(model, kInstead));
  constexpr double kLeastActionWork = 20;
  WCDP_RETURN_IF_ERROR(
      CheckWork(kLeastActionWork * CountActions(model, /*with_copies=*/true) *
                    rule.TypicalPeriods(model) *
                    options.sample.Sure(options.sample.bound_scenarios),
                options.work_limit, kInstead));
  // Tuning takes about the target, and must leave time to sample.
  const double target =
      std::min({options.sample.work_target.value_or(effort * kUsualTarget),
                options.work_limit / 2, AffordableWork() / 5});
  using Tuned = std::shared_ptr<const TunedRelaxation>;
  WCDP_ASSIGN_OR_RETURN(const Tuned tuned, options.sample.Once<Tuned>([&] {
    return TuneRelaxation(simulation, learnt, policy,
                          {effort, target, options.sample.rough(), rule});
  }));
  const GraphSolver solver(tuned->layout, tuned->plan);
  WCDP_ASSIGN_OR_RETURN(
      Outcome outcome,
      SampleBound(options.sample,
                  RelaxationSampler(simulation, rule, *tuned->penalty, solver),
                  RiskOfGap(simulation, learnt, rule),
                  tuned->follows_regret
                      ? ReferenceRegret(simulation, policy, rule)
                      : Sampler()));
  // The residuals were rounded. The policy's value was lowered by the control's
  // rounding, and a bound must be raised by it.
  outcome.estimate =
      outcome.estimate +
      SampleMean(ScaledLagrangian::kStep * model.reward_scale() *
                     model.num_copies() * model.EffectivePeriods() +
                 2 * simulation.control.rounding);
  return outcome;
}

}  // namespace wcdp
