#include "solvers/finite/methods/average_methods.h"

#include <cmath>
#include <limits>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/core/bandit.h"
#include "solvers/finite/core/cancellation.h"
#include "solvers/finite/methods/count_methods.h"
#include "solvers/finite/methods/fitted_methods.h"
#include "solvers/finite/methods/information_methods.h"
#include "solvers/finite/methods/surrogates.h"
#include "solvers/finite/policies/fluid/advice_policy.h"
#include "solvers/finite/simulation/long_run/long_run_value.h"

namespace wcdp {

class AverageWork {
 public:
  // A surrogate problem, with the work that its own methods share.
  struct StandIn {
    StandIn(Surrogate surrogate, const RandomStream& stream)
        : instance(std::move(surrogate.model), stream,
                   {.prohibitive_actions = true}),
          multipliers(std::move(surrogate.multipliers)) {}

    FiniteOptions Adapt(FiniteOptions options) const {
      options.lagrangian = {.multipliers = multipliers};
      options.chooses_base = false;
      options.relaxation.evaluation.exact_control = false;
      options.relaxation.evaluation.horizon.truncation.reset();
      return options;
    }

    FiniteInstance instance;
    std::vector<double> multipliers;
  };

  struct Relaxed {
    AverageLagrangian bound;
    // By the window's periods; 0 for the discounted one.
    std::map<int, StandIn> stand_ins;
  };

  static AverageWork& Of(FiniteInstance& instance) {
    std::shared_ptr<AverageWork>& work = instance.average_work();
    if (work == nullptr) work = std::make_shared<AverageWork>(instance);
    return *work;
  }

  explicit AverageWork(FiniteInstance& instance)
      : instance_(instance),
        transitions_(instance.model(), Transitions::Draws::kShared) {}

  const Transitions& transitions() const { return transitions_; }

  absl::StatusOr<Relaxed*> Relax(const FiniteOptions& options) {
    const std::vector<double>& key = options.lagrangian.multipliers;
    if (const auto known = relaxed_.find(key); known != relaxed_.end())
      return &known->second;
    WCDP_RETURN_IF_ERROR(
        CheckFeasibleStart(instance_.model(), instance_.knapsack()));
    // Leaves half of any time limit to the method itself.
    const Limits limits(SecondsLeft() / 2);
    WCDP_ASSIGN_OR_RETURN(
        AverageLagrangian bound,
        SolveAverageLagrangian(instance_.classes(), options.lagrangian,
                               options.work_limit()));
    return &relaxed_.emplace(key, Relaxed{std::move(bound)}).first->second;
  }

  absl::StatusOr<StandIn*> StandInFor(const FiniteOptions& options,
                                      int periods) {
    WCDP_ASSIGN_OR_RETURN(Relaxed* const relaxed, Relax(options));
    if (!relaxed->stand_ins.contains(periods)) {
      WCDP_ASSIGN_OR_RETURN(
          Surrogate surrogate,
          periods == 0
              ? DiscountedSurrogate(instance_.classes(), relaxed->bound)
              : WindowSurrogate(instance_.classes(), relaxed->bound, periods));
      relaxed->stand_ins.try_emplace(periods, std::move(surrogate),
                                     instance_.stream().Child("stand-in"));
    }
    return &relaxed->stand_ins.at(periods);
  }

 private:
  FiniteInstance& instance_;
  const Transitions transitions_;
  // By the given multipliers.
  std::map<std::vector<double>, Relaxed> relaxed_;
};

namespace {

absl::StatusOr<const AverageLagrangian*> RelaxAverage(
    FiniteInstance& instance, const FiniteOptions& options) {
  WCDP_ASSIGN_OR_RETURN(const AverageWork::Relaxed* relaxed,
                        AverageWork::Of(instance).Relax(options));
  return &relaxed->bound;
}

// `relax` is an information relaxation over a finite horizon.
AverageResult BoundByWindow(FiniteInstance& instance,
                            const FiniteOptions& options,
                            AverageResult (*relax)(FiniteInstance&,
                                                   const FiniteOptions&)) {
  constexpr int kUsualPeriods = 100;
  constexpr double kMostWindowActions = 3e7;
  const double periods =
      1.0 + options.evaluation().horizon.truncation.value_or(kUsualPeriods - 1);
  WCDP_RETURN_IF_ERROR(
      CheckSize(periods, 1e4, "periods in a window", "a smaller truncation"));
  WCDP_RETURN_IF_ERROR(
      CheckSize(periods * CountActions(instance.model(), /*with_copies=*/true),
                kMostWindowActions, "actions in a window", "lagrangian"));
  WCDP_ASSIGN_OR_RETURN(
      AverageWork::StandIn* const window,
      AverageWork::Of(instance).StandInFor(options, static_cast<int>(periods)));
  FiniteOptions own = window->Adapt(options);
  if (std::optional<double>& target =
          own.relaxation.evaluation.sample.work_target;
      target && instance.optimum()) {
    *target *= FiniteInstance::kBriefShare;
    own.effort *= FiniteInstance::kBriefShare;
  }
  if (own.relaxation.evaluation.sample.precision)
    *own.relaxation.evaluation.sample.precision *= periods;
  WCDP_ASSIGN_OR_RETURN(Outcome outcome, relax(window->instance, own));
  // A free start can make the Lagrangian bound far larger than what is left of
  // it, and its rounding with it.
  WCDP_ASSIGN_OR_RETURN(const auto* relaxed,
                        window->instance.Relax(own.lagrangian));
  const double rounding = 16 * std::numeric_limits<double>::epsilon() *
                          std::abs(relaxed->penalty.start_value);
  outcome.estimate = outcome.estimate * (1 / periods) + SampleMean(rounding);
  return outcome;
}

AverageResult FollowAdvice(FiniteInstance& instance,
                           const FiniteOptions& options, AdviceRule rule) {
  WCDP_ASSIGN_OR_RETURN(const AverageLagrangian* relaxed,
                        RelaxAverage(instance, options));
  if (options.flip_order == FiniteOptions::FlipOrder::kAtRandom)
    rule.priority = AdviceRule::Priority::kAtRandom;
  if (options.flip_order == FiniteOptions::FlipOrder::kByNumber) {
    rule.priority = AdviceRule::Priority::kLastCopies;
    if (rule.twin != AdviceRule::Twin::kNone)
      rule.twin = AdviceRule::Twin::kFromOwnState;
  }
  return EvaluateAverage(
      instance, options,
      *MakeAdvicePolicy(instance.classes(), instance.knapsack(), *relaxed,
                        rule));
}

}  // namespace

absl::StatusOr<Outcome> EvaluateAverage(FiniteInstance& instance,
                                        const FiniteOptions& options,
                                        const Policy& policy) {
  WCDP_ASSIGN_OR_RETURN(const AverageLagrangian* relaxed,
                        RelaxAverage(instance, options));
  const AverageSimulation simulation{instance.classes(), instance.knapsack(),
                                     AverageWork::Of(instance).transitions(),
                                     *relaxed, instance.stream()};
  if (options.periods)
    return EvaluateOverPeriods(simulation, policy, options.evaluation(),
                               options.burn_in.value_or(0), *options.periods);
  if (options.burn_in)
    return BadInput("burn_in needs periods; without both, the two are chosen");
  return EvaluateLongRun(simulation, policy, options.evaluation());
}

absl::StatusOr<SampleMean> FollowSamePaths(FiniteInstance& instance,
                                           const FiniteOptions& options,
                                           const Policy& policy,
                                           const Outcome& other) {
  WCDP_ASSIGN_OR_RETURN(const AverageLagrangian* relaxed,
                        RelaxAverage(instance, options));
  WCDP_ASSIGN_OR_RETURN(
      LongPaths paths,
      FollowLongPaths(
          {instance.classes(), instance.knapsack(),
           AverageWork::Of(instance).transitions(), *relaxed, instance.stream(),
           /*by_counts=*/false},
          policy,
          options.periods ? RewardScores(instance.model()) : relaxed->shaped,
          other.span.value_or(PathSpan()), 0, other.estimate.samples()));
  return SampleMean(std::move(paths.means));
}

AverageResult EvaluateAverageScores(FiniteInstance& instance,
                                    const FiniteOptions& options,
                                    ActionTables scores) {
  WCDP_ASSIGN_OR_RETURN(const AverageLagrangian* relaxed,
                        RelaxAverage(instance, options));
  std::shared_ptr<const ScorePolicy> saved = std::make_shared<ScorePolicy>(
      instance.model(), instance.knapsack(), std::move(scores),
      relaxed->lagrangian->multipliers);
  std::shared_ptr<const Policy> policy = saved;
  if (instance.knapsack().rankable() &&
      instance.classes().size() < instance.model().num_copies()) {
    const CountedScores counted = CountScores(instance, *saved);
    policy = counted.counting;
    saved = counted.saved;
  }
  WCDP_ASSIGN_OR_RETURN(Outcome outcome,
                        EvaluateAverage(instance, options, *policy));
  outcome.AddNote(instance.knapsack().QuickCaveat());
  return Found<FiniteSolution>(outcome, {.policy = saved});
}

AverageResult RunAverageLagrangian(FiniteInstance& instance,
                                   const FiniteOptions& options) {
  WCDP_ASSIGN_OR_RETURN(const AverageLagrangian* relaxed,
                        RelaxAverage(instance, options));
  return Found<FiniteSolution>(
      {SampleMean(relaxed->value +
                  CancellationError(instance.model(), relaxed->value)),
       relaxed->lagrangian->stop_reason},
      {.lagrangian = relaxed->lagrangian});
}

AverageResult RunAverageTrained(FiniteInstance& instance,
                                const FiniteOptions& options) {
  return BoundByWindow(instance, options, RunInformationTrained);
}

AverageResult RunAveragePractical(FiniteInstance& instance,
                                  const FiniteOptions& options) {
  return BoundByWindow(instance, options, RunInformationPractical);
}

AverageResult RunAverageFitted(FiniteInstance& instance,
                               const FiniteOptions& options) {
  WCDP_ASSIGN_OR_RETURN(AverageWork::StandIn* const discounted,
                        AverageWork::Of(instance).StandInFor(options, 0));
  WCDP_ASSIGN_OR_RETURN(const FiniteInstance::Fitted* fitted,
                        discounted->instance.Fit(discounted->Adapt(options)));
  WCDP_ASSIGN_OR_RETURN(Outcome outcome,
                        EvaluateAverage(instance, options, *fitted->policy));
  outcome.AddNote(instance.knapsack().QuickCaveat());
  return Found<FiniteSolution>(outcome, {.policy = fitted->saved});
}

AverageResult RunAverageGreedy(FiniteInstance& instance,
                               const FiniteOptions& options) {
  WCDP_ASSIGN_OR_RETURN(const AverageLagrangian* relaxed,
                        RelaxAverage(instance, options));
  return EvaluateAverageScores(instance, options, relaxed->scores);
}

AverageResult RunAverageLpUpdate(FiniteInstance& instance,
                                 const FiniteOptions& options) {
  WCDP_ASSIGN_OR_RETURN(const AverageLagrangian* relaxed,
                        RelaxAverage(instance, options));
  WCDP_ASSIGN_OR_RETURN(
      const auto policy,
      MakeLpUpdatePolicy(instance, options, relaxed->terminal));
  if (options.random_rounding)
    return EvaluateAverage(instance, options, *WithRandomRounding(*policy));
  WCDP_ASSIGN_OR_RETURN(const Outcome outcome,
                        EvaluateAverage(instance, options, *policy));
  return Found<FiniteSolution>(outcome, {.policy = policy});
}

AverageResult RunLpIndex(FiniteInstance& instance,
                         const FiniteOptions& options) {
  const Model& model = instance.model();
  WCDP_ASSIGN_OR_RETURN(const std::vector<BanditActions> pairs,
                        BanditActionsOf(model, 0, 0));
  const Project& project = model.projects()[0];
  const auto [passive, active] = pairs[project.initial_state];
  if (active < 0)
    return absl::FailedPreconditionError(
        "the first project's initial state has no active action");
  WCDP_ASSIGN_OR_RETURN(const AverageLagrangian* relaxed,
                        RelaxAverage(instance, options));
  const absl::Span<const double> shaped = relaxed->shaped.Row(0, 0);
  return Outcome{SampleMean(shaped[active] - shaped[passive] -
                            Dot(relaxed->lagrangian->multipliers[0],
                                project.stages[0].Usage(active)))};
}

AverageResult RunFtva(FiniteInstance& instance, const FiniteOptions& options) {
  return FollowAdvice(
      instance, options,
      {AdviceRule::Priority::kInStep, AdviceRule::Twin::kFromFrequencies});
}

AverageResult RunId(FiniteInstance& instance, const FiniteOptions& options) {
  return FollowAdvice(
      instance, options,
      {AdviceRule::Priority::kFirstCopies, AdviceRule::Twin::kNone});
}

}  // namespace wcdp
