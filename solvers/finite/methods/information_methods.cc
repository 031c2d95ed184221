#include "solvers/finite/methods/information_methods.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/exact/exact.h"
#include "solvers/finite/information/guarantees.h"
#include "solvers/finite/information/signal_bound.h"
#include "solvers/finite/information/trained_bound.h"
#include "solvers/finite/lagrangian/alp.h"
#include "solvers/finite/methods/policy_methods.h"

namespace wcdp {
namespace {

absl::StatusOr<std::vector<int>> KeptConstraints(const Model& model,
                                                 const FiniteOptions& options) {
  std::vector<std::string> names;
  for (const Constraint& constraint : model.constraints())
    names.push_back(constraint.name);
  std::vector<int> kept;
  for (const std::string& name : options.kept_constraints) {
    int index = static_cast<int>(std::find(names.begin(), names.end(), name) -
                                 names.begin());
    if (index == names.size() && (!absl::SimpleAtoi(name, &index) ||
                                  index < 0 || index >= names.size())) {
      return BadInput("kept_constraints has '", name,
                      "'; it must be a number below ", names.size(),
                      " or one of: ", absl::StrJoin(names, ", "));
    }
    kept.push_back(index);
  }
  return kept;
}

// Calls `use` with the penalty that the options name.
FiniteResult WithPenalty(FiniteInstance& instance, const FiniteOptions& options,
                         absl::FunctionRef<FiniteResult(
                             const GuidedSimulation&, const SeparablePenalty&)>
                             use) {
  WCDP_ASSIGN_OR_RETURN(const GuidedSimulation simulation,
                        instance.Simulator(options));
  const Model& model = instance.model();
  const Multipliers& prices = simulation.control.multipliers;
  switch (options.relaxation.penalty.base) {
    case PenaltyBase::kAlp: {
      WCDP_ASSIGN_OR_RETURN(
          const Alp alp, options.evaluation().sample.Once<Alp>([&] {
            return SolveAlp(model, instance.knapsack(), options.alp,
                            options.work_limit());
          }));
      return use(simulation, SeparablePenalty(model, alp.value, prices,
                                              /*supersolution=*/true));
    }
    case PenaltyBase::kZero: {
      SeparablePenalty zero(
          model, SeparableValue::Zero(model), prices,
          /*supersolution=*/
          options.evaluation().horizon.truncation.has_value() &&
              !model.carries_over());
      for (int t = 0; zero.supersolution && t < model.num_stages(); ++t) {
        WCDP_ASSIGN_OR_RETURN(const double greatest,
                              GreatestResidual(model, instance.knapsack(), zero,
                                               model.signal().AtRow(t)));
        zero.supersolution = greatest <= 0;
      }
      return use(simulation, zero);
    }
    case PenaltyBase::kOptimal:
      return absl::FailedPreconditionError(
          "the OPTIMAL penalty is not separable; only information_exact can "
          "use it");
    default:
      return use(simulation, simulation.control);
  }
}

// A relaxation can add nothing to a known optimum, so it then gets little work.
FiniteResult RelaxKeeping(FiniteInstance& instance,
                          const std::vector<int>& kept, FiniteOptions options) {
  constexpr double kLimitShare = 0.02;
  EvaluationOptions& evaluation = options.relaxation.evaluation;
  const bool brief = instance.optimum() && evaluation.sample.work_target;
  if (brief) {
    *evaluation.sample.work_target *= FiniteInstance::kBriefShare;
    evaluation.work_limit *= kLimitShare;
  }
  return WithPenalty(
      instance, options,
      [&](const GuidedSimulation& simulation,
          const SeparablePenalty& penalty) -> FiniteResult {
        // It lies between the optimum and the supersolution that it starts
        // from.
        if (evaluation.exact_control && penalty.supersolution &&
            instance.MeetsOptimum(penalty.start_value))
          return Outcome{SampleMean(penalty.start_value + penalty.rounding)};
        FiniteResult outcome =
            RelaxInformation(simulation, penalty, kept, options.relaxation);
        if (brief && absl::IsResourceExhausted(outcome.status()))
          return absl::ResourceExhaustedError(
              "the optimum is known, and this would take long; give "
              "--scenarios to run it");
        return outcome;
      });
}

// The bound on a few scenarios that no estimate uses, with no adaptation.
FiniteResult TryBase(FiniteInstance& instance, const std::vector<int>& kept,
                     FiniteOptions options) {
  constexpr int kScenarios = 32;
  constexpr double kShare = 0.1;
  RelaxationOptions& relaxation = options.relaxation;
  SampleOptions& sample = relaxation.evaluation.sample;
  const double work = kShare * sample.work_target.value_or(3e10);
  sample = {.bound_scenarios = kScenarios,
            .policy_scenarios = kScenarios,
            .max_scenarios = kScenarios,
            .cap = sample.cap,
            .work_target = work / 2};
  relaxation.evaluation.work_limit = std::min(options.work_limit(), work);
  relaxation.penalty.adapted = false;
  relaxation.fit_patience = false;
  return WithPenalty(instance, options,
                     [&](GuidedSimulation pilot,
                         const SeparablePenalty& penalty) -> FiniteResult {
                       pilot.stream = pilot.stream.Child("pilot");
                       return RelaxInformation(pilot, penalty, kept,
                                               relaxation);
                     });
}

// The options with the penalty's base that does best: the Lagrangian bound, the
// same with multipliers that vary at first, or the ALP. A start far from the
// steady state favours the second, and lumpy usages the third.
absl::StatusOr<FiniteOptions> ChooseBase(FiniteInstance& instance,
                                         const std::vector<int>& kept,
                                         const FiniteOptions& options) {
  constexpr int kMostVaryingPeriods = 30;
  constexpr double kMostVaryingActions = 3e4;
  const Model& model = instance.model();
  std::vector<FiniteOptions> rivals = {options};
  rivals[0].relaxation.penalty.base = PenaltyBase::kAlp;
  const double periods = std::min(
      {1.5 * model.EffectivePeriods(), 1.0 * kMostVaryingPeriods,
       kMostVaryingActions / CountActions(model, /*with_copies=*/false) /
           model.num_signals()});
  if (!model.horizon() && periods >= 1)
    rivals.emplace_back(options).lagrangian.varying_periods =
        static_cast<int>(periods);

  // Found first, so that the pilots' limits do not cut it short.
  WCDP_RETURN_IF_ERROR(instance.Simulator(options).status());
  const Limits limits(kPilotTimeShare * SecondsLeft());
  FiniteOptions chosen = options;
  FiniteResult best = TryBase(instance, kept, options);
  for (int i = 0; best.ok() && i < rivals.size(); ++i) {
    FiniteResult tried = TryBase(instance, kept, rivals[i]);
    if (!tried.ok()) continue;
    // The other bases go without a control variate or cost more, so they must
    // win clearly.
    const SampleMean gain = best->estimate - tried->estimate;
    if (gain.value() <= 2 * gain.sampling_error() + 1e-6 * model.reward_scale())
      continue;
    best = std::move(tried);
    chosen = rivals[i];
  }
  return chosen;
}

FiniteResult RelaxOnBestBase(FiniteInstance& instance,
                             const std::vector<int>& kept,
                             const FiniteOptions& options) {
  if (!options.chooses_base || instance.optimum())
    return RelaxKeeping(instance, kept, options);
  // Beside the trained bound it gets less work, unless it proves the tighter.
  constexpr double kFirstShare = 0.25;
  const std::optional<double>& target = options.evaluation().sample.work_target;
  const SampleOptions& sample = options.evaluation().sample;
  const bool brief =
      instance.trained_bound() && target && sample.resumption == nullptr;
  FiniteOptions first = options;
  if (brief)
    first.relaxation.evaluation.sample.work_target = kFirstShare * *target;
  WCDP_ASSIGN_OR_RETURN(FiniteOptions chosen, sample.Once<FiniteOptions>([&] {
    return ChooseBase(instance, kept, first);
  }));
  const Limits limits;
  FiniteResult found = RelaxKeeping(instance, kept, chosen);
  if (brief && found.ok() && limits.work() > kFirstShare * *target / 2 &&
      found->estimate.value() < instance.trained_bound()->value()) {
    chosen.relaxation.evaluation.sample.work_target = target;
    found = RelaxKeeping(instance, kept, chosen);
  }
  if (!found.ok()) return found;
  if (chosen.lagrangian.varying_periods > 0)
    found->fitted.varying_periods = chosen.lagrangian.varying_periods;
  found->fitted.alp = chosen.relaxation.penalty.base == PenaltyBase::kAlp;
  return found;
}

// Under average reward. `relax` is an information relaxation over a finite
// horizon.
FiniteResult BoundByWindow(FiniteInstance& instance,
                           const FiniteOptions& options,
                           FiniteResult (*relax)(FiniteInstance&,
                                                 const FiniteOptions&)) {
  constexpr int kUsualPeriods = 100;
  constexpr double kMostWindowActions = 3e7;
  const double periods =
      1.0 + options.evaluation().horizon.truncation.value_or(kUsualPeriods - 1);
  WCDP_RETURN_IF_ERROR(
      CheckSize(periods, 1e4, "periods in a window", "a smaller truncation"));
  WCDP_RETURN_IF_ERROR(
      CheckSize(periods * CountActions(instance.model(), /*with_copies=*/true) *
                    instance.model().num_signals(),
                kMostWindowActions, "actions in a window", "lagrangian"));
  WCDP_ASSIGN_OR_RETURN(auto window,
                        instance.Reduce(options, static_cast<int>(periods)));
  FiniteOptions& own = window.options;
  if (std::optional<double>& target =
          own.relaxation.evaluation.sample.work_target;
      target && instance.optimum()) {
    *target *= FiniteInstance::kBriefShare;
    own.effort *= FiniteInstance::kBriefShare;
  }
  if (own.relaxation.evaluation.sample.precision)
    *own.relaxation.evaluation.sample.precision *= periods;
  WCDP_ASSIGN_OR_RETURN(Outcome outcome, relax(window.instance, own));
  // A free start can make the Lagrangian bound far larger than what is left of
  // it, and its rounding with it.
  WCDP_ASSIGN_OR_RETURN(const auto* relaxed,
                        window.instance.Relax(own.lagrangian));
  const double rounding = 16 * std::numeric_limits<double>::epsilon() *
                          std::abs(relaxed->penalty.start_value);
  outcome.estimate = outcome.estimate * (1 / periods) + SampleMean(rounding);
  return outcome;
}

}  // namespace

FiniteResult RunInformationExact(FiniteInstance& instance,
                                 const FiniteOptions& options) {
  if (options.relaxation.penalty.base == PenaltyBase::kOptimal) {
    WCDP_ASSIGN_OR_RETURN(const GuidedSimulation simulation,
                          instance.Simulator(options));
    return RelaxInformationWithOptimalPenalty(simulation, options.relaxation);
  }
  const std::vector<int> all = Group::Whole(instance.model()).constraints;
  for (const Group& group : SplitIntoGroups(instance.model(), all)) {
    WCDP_RETURN_IF_ERROR(
        CheckJointStates(instance.model(), group, "information_practical"));
  }
  return RelaxOnBestBase(instance, all, options);
}

FiniteResult RunInformationPractical(FiniteInstance& instance,
                                     const FiniteOptions& options) {
  if (instance.average())
    return BoundByWindow(instance, options, RunInformationPractical);
  WCDP_ASSIGN_OR_RETURN(const std::vector<int> kept,
                        KeptConstraints(instance.model(), options));
  return RelaxOnBestBase(instance, kept, options);
}

FiniteResult RunInformationSignal(FiniteInstance& instance,
                                  const FiniteOptions& options) {
  if (!instance.model().has_signal())
    return absl::FailedPreconditionError(
        "needs a signal; without one it is lagrangian");
  if (instance.average())
    return BoundByWindow(instance, options, RunInformationSignal);
  EvaluationOptions evaluation = options.evaluation();
  if (instance.optimum() && evaluation.sample.work_target)
    *evaluation.sample.work_target *= FiniteInstance::kBriefShare;
  WCDP_ASSIGN_OR_RETURN(const GuidedSimulation simulation,
                        instance.Simulator(options));
  return RevealSignal(simulation, instance.classes(), evaluation,
                      options.lagrangian.solver);
}

FiniteResult RunInformationTrained(FiniteInstance& instance,
                                   const FiniteOptions& options) {
  if (instance.average())
    return BoundByWindow(instance, options, RunInformationTrained);
  EvaluationOptions parts = options.evaluation();
  // The errors of the two parts add up.
  if (parts.sample.precision) *parts.sample.precision /= 2;
  EvaluationOptions for_loss = parts;
  double effort = options.effort;
  if (instance.optimum() && for_loss.sample.work_target) {
    *for_loss.sample.work_target *= FiniteInstance::kBriefShare;
    effort *= FiniteInstance::kBriefShare;
  }
  WCDP_ASSIGN_OR_RETURN(FiniteInstance::Learnt* const learnt,
                        instance.Learn(options));
  FiniteInstance::Chosen* reference = &learnt->chosen;
  // Where moves are certain, a planned path is far better.
  if (instance.model().IsDeterministic()) {
    WCDP_ASSIGN_OR_RETURN(reference, instance.Fit(options));
  }
  WCDP_ASSIGN_OR_RETURN(const GuidedSimulation simulation,
                        instance.Simulator(options));
  Outcome value;
  {
    const Limits limits(SecondsLeft() / 4);
    WCDP_ASSIGN_OR_RETURN(value,
                          ChosenPolicysValue(simulation, parts, reference));
  }
  WCDP_ASSIGN_OR_RETURN(Outcome bound,
                        BoundPolicysLoss(simulation, learnt->demand,
                                         *reference->policy, for_loss, effort));
  bound.estimate = value.estimate + bound.estimate;
  instance.set_trained_bound(bound.estimate);
  if (bound.note.empty()) bound.note = value.note;
  if (bound.stop_reason == PRECISION_REACHED && value.stop_reason != CONVERGED)
    bound.stop_reason = value.stop_reason;
  return bound;
}

FiniteResult RunGapGuarantee(FiniteInstance& instance,
                             const FiniteOptions& options) {
  return WithPenalty(instance, options,
                     [](const GuidedSimulation& simulation,
                        const SeparablePenalty& penalty) -> FiniteResult {
                       return GapGuarantee(simulation.model, penalty);
                     });
}

FiniteResult RunInformationTightness(FiniteInstance& instance,
                                     const FiniteOptions& options) {
  return WithPenalty(
      instance, options,
      [&](const GuidedSimulation& simulation, const SeparablePenalty& penalty) {
        return CheckInformationTightness(simulation, penalty,
                                         options.relaxation);
      });
}

}  // namespace wcdp
