#include "solvers/finite/information/trained_bound.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/monte_carlo.h"
#include "solvers/common/parallel.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/information/penalty/coupling_choices.h"
#include "solvers/finite/information/training.h"
#include "solvers/finite/information/work_plan.h"
#include "solvers/finite/simulation/regret.h"

namespace wcdp {
namespace {

// At an effort of 1, where no work_target says otherwise.
constexpr double kUsualTarget = 9e9;
// The fitted value overrates what it has seen little of.
constexpr double kFirstStrength = 0.7;

// Chooses all that an InnerMethod needs, on paths that the estimate does not
// use.
class Preparation {
 public:
  Preparation(const Simulation& simulation, const FittedValue& fitted,
              const TrainedPenalty& penalty, const PathTracer& tracer,
              WorkPlan* plan)
      : simulation_(simulation),
        fitted_(fitted),
        tracer_(tracer),
        plan_(*plan),
        coupling_(CouplingOf(0)),
        method_{&penalty, &fitted.lagrangian.prices, coupling_.get(),
                penalty.FromFit(kFirstStrength)} {}

  // The result lasts as long as this object.
  absl::StatusOr<const InnerMethod*> Run() {
    WCDP_RETURN_IF_ERROR(TracePilots());
    if (plan_.DoubtsKnapsacks()) WCDP_RETURN_IF_ERROR(TryKnapsacks());
    if (!simulation_.model.IsDeterministic()) {
      method_.plan = plan_.TrainingSweeps();
      WCDP_RETURN_IF_ERROR(ChooseCoupling());
      InnerMethod rival = method_;
      rival.parameters = method_.penalty->FromFit(0);
      WCDP_RETURN_IF_ERROR(KeepIfTighter(std::move(rival)).status());
      rival = method_;
      if (const TrainingOptions training = plan_.Training(period_work_);
          training.steps > 0) {
        WCDP_RETURN_IF_ERROR(Train(
            tracer_, training, simulation_.stream.Child("training"), &rival));
        WCDP_RETURN_IF_ERROR(KeepIfTighter(std::move(rival)).status());
      }
    }
    pilots_.clear();
    method_.plan = plan_.FinalSweeps();
    return &method_;
  }

 private:
  std::unique_ptr<Coupling> CouplingOf(int choice) const {
    return std::make_unique<Coupling>(
        MakeCoupling(simulation_.model, simulation_.control, fitted_, choice));
  }

  absl::Status TracePilots() {
    const Limits limits;
    pilots_.resize(plan_.pilots());
    const RandomStream stream = simulation_.stream.Child("pilot");
    WCDP_RETURN_IF_ERROR(
        TryParallelFor(pilots_.size(), [&](int i) -> absl::Status {
          WCDP_ASSIGN_OR_RETURN(
              pilots_[i], tracer_.Trace(plan_.short_rule(), stream.Child(i)));
          return absl::OkStatus();
        }));
    period_work_ = limits.work() / pilots_.size() / pilots_[0].periods() +
                   1.5 * method_.penalty->Work();
    return absl::OkStatus();
  }

  absl::Status TryKnapsacks() {
    constexpr double kWorthwhile = 0.95;
    const auto few = absl::MakeConstSpan(pilots_).first(2 * kLanes);
    method_.plan = plan_.TrialSweeps(/*knapsacks=*/false);
    WCDP_ASSIGN_OR_RETURN(const std::vector<double> priced, method_.Gaps(few));
    method_.plan = plan_.TrialSweeps(/*knapsacks=*/true);
    WCDP_ASSIGN_OR_RETURN(const std::vector<double> kept, method_.Gaps(few));
    if (Mean(kept) >= kWorthwhile * Mean(priced)) plan_.DropKnapsacks();
    return absl::OkStatus();
  }

  absl::Status ChooseCoupling() {
    const Limits limits;
    WCDP_RETURN_IF_ERROR(KeepIfTighter(method_).status());
    for (int choice = 1;
         choice < kCouplingChoices && limits.work() < plan_.pilot_work();
         ++choice) {
      std::unique_ptr<Coupling> coupling = CouplingOf(choice);
      InnerMethod rival = method_;
      rival.coupling = coupling.get();
      WCDP_ASSIGN_OR_RETURN(const bool kept, KeepIfTighter(std::move(rival)));
      if (kept) coupling_ = std::move(coupling);
    }
    return absl::OkStatus();
  }

  absl::StatusOr<bool> KeepIfTighter(InnerMethod rival) {
    WCDP_ASSIGN_OR_RETURN(const std::vector<double> gaps, rival.Gaps(pilots_));
    if (!(Mean(gaps) < tightest_)) return false;
    tightest_ = Mean(gaps);
    method_ = std::move(rival);
    return true;
  }

  const Simulation& simulation_;
  const FittedValue& fitted_;
  const PathTracer& tracer_;
  WorkPlan& plan_;
  std::unique_ptr<Coupling> coupling_;
  InnerMethod method_;
  std::vector<ReferencePath> pilots_;
  double period_work_ = 0;
  double tightest_ = HUGE_VAL;
};

// The sweeps work in single precision.
absl::Status CheckResiduals(const Model& model, const ActionTables& residuals) {
  for (int n = 0; n < model.num_projects(); ++n) {
    for (int t = 0; t < residuals.stages(n); ++t) {
      for (int a = 0; a < model.projects()[n].num_actions(); ++a) {
        if (model.projects()[n].usable[a] &&
            !(std::abs(residuals.Row(n, t)[a]) < 1e-3 * -kBarred))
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
  risk.suspected = fitted.rare_events;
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
  if (fitted.rare_events_dominate)
    return absl::FailedPreconditionError(
        "its pilot scenarios may have missed an event too rare to be sampled, "
        "which could outweigh all that they saw; use information_practical");
  WCDP_RETURN_IF_ERROR(CheckResiduals(model, fitted.lagrangian.residuals));

  const Layout layout(model);
  const HorizonRule rule = HorizonRule::ForPolicy(model, options.horizon);
  // Training takes up to twice the target, and must leave time to sample.
  const double target =
      std::min({options.sample.work_target.value_or(effort * kUsualTarget),
                options.work_limit / 2, AffordableWork() / 5});
  WorkPlan plan(layout, rule, effort, target);
  const PathTracer tracer(layout, simulation.transitions, fitted, policy,
                          plan.standings_grid());
  const TrainedPenalty penalty(layout, fitted);
  Preparation preparation(simulation, fitted, penalty, tracer, &plan);
  WCDP_ASSIGN_OR_RETURN(const InnerMethod* method, preparation.Run());

  const Sampler gaps = Sampler::InBulk(
      [&](int first, int count) -> absl::StatusOr<std::vector<double>> {
        WCDP_ASSIGN_OR_RETURN(
            std::vector<double> values,
            method->Gaps(tracer, rule, simulation.stream, first, count));
        for (double& value : values) value *= model.reward_scale();
        return values;
      });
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
