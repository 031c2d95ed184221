#include "solvers/finite/information/trained_bound.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/monte_carlo.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/information/penalty/coupling.h"
#include "solvers/finite/information/relaxation.h"
#include "solvers/finite/information/training.h"
#include "solvers/finite/information/work_plan.h"
#include "solvers/finite/simulation/regret.h"

namespace wcdp {
namespace {

// At an effort of 1, where no work_target says otherwise.
constexpr double kUsualTarget = 9e9;
// The fitted value overrates what it has seen little of.
constexpr double kFirstStrength = 0.7;

// The mean bound on the first `count` of the pilots.
absl::StatusOr<double> PilotBound(const Simulation& pilot,
                                  const FittedValue& fitted,
                                  const WorkPlan& plan,
                                  const TrainedPenalty& penalty,
                                  const SweepPlan& sweeps, int count) {
  const SweepSolver solver(fitted.lagrangian.prices, sweeps);
  WCDP_ASSIGN_OR_RETURN(
      const std::vector<double> gaps,
      Relaxation(pilot, plan.short_rule(), penalty, solver).Values(0, count));
  return Mean(gaps);
}

// Chooses the penalty, and whether the plan keeps its knapsacks, on scenarios
// that the estimate does not use.
absl::StatusOr<TrainedPenalty> ChoosePenalty(const Simulation& simulation,
                                             const LaneLayout& layout,
                                             const FittedValue& fitted,
                                             bool rough, PathTracer* tracer,
                                             WorkPlan* plan) {
  constexpr double kWorthwhile = 0.95;
  const auto coupling = [&](int choice) {
    return std::make_shared<Coupling>(
        MakeCoupling(simulation.model, simulation.control, fitted, choice));
  };
  TrainedPenalty best(layout, fitted, *tracer, coupling(0));
  best.parameters() = best.FromFit(kFirstStrength);
  if (rough) {
    plan->DropKnapsacks();
    return best;
  }

  Simulation pilot = simulation.Pilot();
  // They only compare penalties, so they need not be independent.
  pilot.sharing_signal = kLanes;
  std::vector<Scenario> pilots;
  pilots.reserve(plan->pilots());
  for (int i = 0; i < plan->pilots(); ++i)
    pilots.push_back(pilot.Draw(plan->short_rule(), i));
  const Limits tracing;
  WCDP_RETURN_IF_ERROR(tracer->Remember(pilots));
  const double period_work =
      tracing.work() / pilots.size() / pilots[0].periods() + 1.5 * best.Work();

  if (plan->NeedsKnapsackPilot()) {
    WCDP_ASSIGN_OR_RETURN(
        const double priced,
        PilotBound(pilot, fitted, *plan, best,
                   plan->TrialSweeps(/*knapsacks=*/false), 2 * kLanes));
    WCDP_ASSIGN_OR_RETURN(
        const double kept,
        PilotBound(pilot, fitted, *plan, best,
                   plan->TrialSweeps(/*knapsacks=*/true), 2 * kLanes));
    if (kept >= kWorthwhile * priced) plan->DropKnapsacks();
  }
  if (simulation.model.IsDeterministic()) return best;

  double tightest = HUGE_VAL;
  const auto keep_if_tighter = [&](TrainedPenalty rival) -> absl::Status {
    WCDP_ASSIGN_OR_RETURN(const double bound,
                          PilotBound(pilot, fitted, *plan, rival,
                                     plan->TrainingSweeps(), plan->pilots()));
    if (bound < tightest) {
      tightest = bound;
      best = std::move(rival);
    }
    return absl::OkStatus();
  };
  const Limits choosing;
  for (int choice = 0; choice == 0 || (choice < kCouplingChoices &&
                                       choosing.work() < plan->pilot_work());
       ++choice) {
    TrainedPenalty rival = best;
    if (choice > 0) rival.set_coupling(coupling(choice));
    WCDP_RETURN_IF_ERROR(keep_if_tighter(std::move(rival)));
  }
  TrainedPenalty plain = best;
  plain.parameters() = best.FromFit(0);
  WCDP_RETURN_IF_ERROR(keep_if_tighter(std::move(plain)));
  if (const TrainingOptions training = plan->Training(period_work);
      training.steps > 0) {
    TrainedPenalty trained = best;
    WCDP_RETURN_IF_ERROR(
        Train(simulation.Pilot("training"),
              SweepSolver(fitted.lagrangian.prices, plan->TrainingSweeps()),
              training, &trained));
    WCDP_RETURN_IF_ERROR(keep_if_tighter(std::move(trained)));
  }
  return best;
}

// A trained penalty, with all that it refers to.
struct Trained {
  Trained(const Simulation& simulation, const FittedValue& fitted,
          const MarkovPolicy& policy, const HorizonRule& rule, double effort,
          double target)
      : layout(simulation.model),
        plan(layout, rule, effort, target),
        tracer(layout, simulation.transitions, fitted, policy,
               plan.residual_grid()) {}

  const LaneLayout layout;
  WorkPlan plan;
  PathTracer tracer;
  std::optional<TrainedPenalty> penalty;
};

// The sweeps work in single precision.
absl::Status CheckResiduals(const Model& model, const ActionTables& residuals) {
  for (int n = 0; n < model.num_projects(); ++n) {
    for (const Node node : model.Nodes(residuals.stages(n))) {
      for (int a = 0; a < model.projects()[n].num_actions(); ++a) {
        if (model.projects()[n].usable[a] &&
            !(std::abs(residuals.Row(n, node)[a]) < 1e-3 * -kBarred))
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
Risk RiskOfGap(const Simulation& simulation, const FittedValue& fitted,
               const HorizonRule& rule) {
  Risk risk = RiskOfRegret(simulation.model, simulation.control,
                           &simulation.control.residuals, rule);
  risk.gain = std::exchange(risk.loss, 0);
  // Smoothing leaves each scenario a trace of a gap, which is no event.
  risk.everyday_counts = true;
  // The penalty's own noise could hide the signs that the pilots showed.
  risk.suspected = fitted.trial.rare_events;
  risk.tail.start = 0;
  return risk;
}

}  // namespace

absl::Status CheckTrainedBoundFits(const Model& model,
                                   const EvaluationOptions& options) {
  constexpr char kInstead[] = "information_practical";
  for (const Project& project : model.projects())
    WCDP_RETURN_IF_ERROR(CheckSize(project.num_states(), kMostLaneStates,
                                   "states in one project", kInstead));
  WCDP_RETURN_IF_ERROR(CheckSize(Coupling::CountPairs(model), 8e6,
                                 "pairs of next states", kInstead));
  WCDP_RETURN_IF_ERROR(CheckSize(TrainedPenalty::CountParameters(model), 1e6,
                                 "parameters to train", kInstead));
  const HorizonRule rule = HorizonRule::ForPolicy(model, options.horizon);
  const double actions = CountActions(model, /*with_copies=*/true);
  WCDP_RETURN_IF_ERROR(CheckSize(actions * rule.LongPeriods(model), 3e6,
                                 "actions in one scenario", kInstead));
  constexpr double kLeastActionWork = 150;
  return CheckWork(
      kLeastActionWork * actions * rule.TypicalPeriods(model) *
          std::max(2 * kLanes,
                   options.sample.Sure(options.sample.bound_scenarios)),
      options.work_limit, kInstead);
}

absl::StatusOr<Outcome> BoundPolicysLoss(const Simulation& simulation,
                                         const FittedValue& fitted,
                                         const MarkovPolicy& policy,
                                         const EvaluationOptions& options,
                                         double effort) {
  const Model& model = simulation.model;
  WCDP_RETURN_IF_ERROR(CheckTrainedBoundFits(model, options));
  if (fitted.trial.rare_events_dominate)
    return absl::FailedPreconditionError(
        "its pilot scenarios may have missed an event too rare to be sampled, "
        "which could outweigh all that they saw; use information_practical");
  WCDP_RETURN_IF_ERROR(CheckResiduals(model, fitted.lagrangian.residuals));

  const HorizonRule rule = HorizonRule::ForPolicy(model, options.horizon);
  // Training takes up to twice the target, and must leave time to sample.
  const double target =
      std::min({options.sample.work_target.value_or(effort * kUsualTarget),
                options.work_limit / 2, AffordableWork() / 5});
  const auto train = [&]() -> absl::StatusOr<std::shared_ptr<Trained>> {
    auto made = std::make_shared<Trained>(simulation, fitted, policy, rule,
                                          effort, target);
    WCDP_ASSIGN_OR_RETURN(
        made->penalty,
        ChoosePenalty(simulation, made->layout, fitted, options.sample.rough(),
                      &made->tracer, &made->plan));
    WCDP_RETURN_IF_ERROR(made->tracer.Remember({}));
    return made;
  };
  WCDP_ASSIGN_OR_RETURN(const auto trained,
                        options.sample.Once<std::shared_ptr<Trained>>(train));
  const SweepSolver solver(fitted.lagrangian.prices,
                           trained->plan.FinalSweeps());
  const Sampler gaps =
      Relaxation(simulation, rule, *trained->penalty, solver).sampler();
  SampleOptions sample = options.sample;
  sample.first_round = 2 * kLanes;
  WCDP_ASSIGN_OR_RETURN(
      Outcome outcome,
      SampleBound(sample, gaps, RiskOfGap(simulation, fitted, rule)));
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
