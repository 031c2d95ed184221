#include "solvers/finite/methods/policy_methods.h"

#include <algorithm>
#include <functional>
#include <memory>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/core/bandit.h"
#include "solvers/finite/core/batch_policy.h"
#include "solvers/finite/policies/fluid/advice_policy.h"
#include "solvers/finite/policies/indices/primal_dual.h"
#include "solvers/finite/policies/indices/whittle.h"
#include "solvers/finite/policies/ranked_policy.h"
#include "solvers/finite/policies/rivals/rivals_policy.h"
#include "solvers/finite/simulation/count_walk.h"
#include "solvers/finite/simulation/long_run/long_run_value.h"

namespace wcdp {
namespace {

constexpr double kMostCountWork = 3e9;
constexpr int kUsualWindow = 10;
constexpr int kLongestWholeWindow = 25;
constexpr char kWithoutLp[] = "a shorter window, or greedy_policy";

// The line of a policy that solves a knapsack in each period.
FiniteResult WithKnapsackNote(const FiniteInstance& instance,
                              absl::StatusOr<Outcome> outcome,
                              FinitePolicy saved) {
  WCDP_RETURN_IF_ERROR(outcome.status());
  outcome->AddNote(instance.knapsack().QuickCaveat());
  return Found<FiniteSolution>(*std::move(outcome),
                               {.policy = std::move(saved)});
}

// A rule that only ranks the copies can go by their counts.
bool RanksByCounts(FiniteInstance& instance) {
  const Model& model = instance.model();
  return instance.knapsack().rankable() && !model.carries_over() &&
         (instance.average() ? instance.classes().size() < model.num_copies()
                             : model.num_copies() > kMostCopiesOneByOne &&
                                   CountingIsCheaper(instance.classes()));
}

// Whether such a rule's paths are drawn by counts too. A caller's policy then
// gets the same draws.
bool DrawsByCounts(FiniteInstance& instance) {
  return RanksByCounts(instance) && CountingIsCheaper(instance.classes()) &&
         !(instance.average() && instance.model().has_signal());
}

AverageSimulation::Draws DrawsOfRows(FiniteInstance& instance) {
  return DrawsByCounts(instance) ? AverageSimulation::Draws::kByCounts
                                 : AverageSimulation::Draws::kByCopy;
}

FiniteResult EvaluateScorePolicy(
    FiniteInstance& instance, const FiniteOptions& options,
    const std::shared_ptr<const ScorePolicy>& policy) {
  const Model& model = instance.model();
  const bool rankable = instance.knapsack().rankable() && !model.carries_over();
  // As on the joint states, an optimum on counts makes the policies exact too.
  const bool exactly = rankable && !instance.average() &&
                       options.evaluation().exact_control &&
                       instance.optimum() &&
                       !CheckJointStates(model, Group::Whole(model), "").ok();
  const bool by_counts = RanksByCounts(instance);
  if (exactly || by_counts) {
    const RankedPolicy ranked(instance.classes(), *policy->scores());
    const auto saved = ranked.ByCopy(instance.knapsack());
    if (const auto line =
            exactly ? ExactLine(ValueByCounts(model, ranked, kMostCountWork))
                    : std::nullopt)
      return WithKnapsackNote(instance, *line, saved);
    if (by_counts)
      return WithKnapsackNote(instance, EvaluateOn(instance, options, ranked),
                              saved);
  }
  return WithKnapsackNote(instance, EvaluateOn(instance, options, *policy),
                          policy);
}

// The Lagrangian multipliers speed up the knapsack's search.
FiniteResult EvaluateScores(FiniteInstance& instance,
                            const FiniteOptions& options,
                            absl::StatusOr<ActionTables> scores) {
  WCDP_RETURN_IF_ERROR(scores.status());
  Multipliers prices;
  if (instance.average()) {
    WCDP_ASSIGN_OR_RETURN(const auto* relaxed, instance.RelaxAverage(options));
    prices = relaxed->lagrangian->multipliers;
  } else {
    WCDP_ASSIGN_OR_RETURN(const GuidedSimulation simulation,
                          instance.Simulator(options));
    prices = simulation.control.multipliers;
  }
  return EvaluateScorePolicy(
      instance, options,
      std::make_shared<ScorePolicy>(instance.model(), instance.knapsack(),
                                    *std::move(scores), std::move(prices)));
}

// `terminal` values the states after its window, unless the LP does that itself
// or a setting says not to.
absl::StatusOr<std::shared_ptr<const LpUpdatePolicy>> MakeLpUpdatePolicy(
    FiniteInstance& instance, const FiniteOptions& options,
    const SeparableValue& terminal) {
  // Even the least sample takes so many steps.
  constexpr double kFewestSteps = 100;
  const Model& model = instance.model();
  const int horizon = model.horizon().value_or(Project::kNever);
  FluidWindow window{
      .periods = std::min(horizon,
                          options.window.value_or(horizon <= kLongestWholeWindow
                                                      ? horizon
                                                      : kUsualWindow)),
      .tail =
          options.terminal_value && model.criterion() == Criterion::kDiscounted,
      .anchored = !options.random_rounding};
  if (options.terminal_value && !window.tail && window.periods < horizon)
    window.terminal_values = terminal.projects;
  WCDP_RETURN_IF_ERROR(LpUpdatePolicy::CheckFits(instance.classes(), window));
  WCDP_RETURN_IF_ERROR(CheckWork(
      kFewestSteps * 1e4 * FluidLp::CountColumns(instance.classes(), window),
      options.work_limit(), kWithoutLp));
  return LpUpdatePolicy::Create(instance.classes(), std::move(window));
}

struct Probe {
  // Of a path's first few periods.
  double first_work = 0;
};

// Fails if a sample of paths with so many `periods` would take too long.
absl::StatusOr<Probe> ProbeLpUpdate(const LpUpdatePolicy& policy,
                                    const RandomStream& stream, double periods,
                                    const EvaluationOptions& options) {
  // A smaller sample could never show it to be the best policy.
  constexpr int kFewestScenarios = 32;
  constexpr double kFirstPeriods = 8;
  const SampleOptions& sample = options.sample;
  const int scenarios = sample.work_target
                            ? kFewestScenarios
                            : sample.Sure(sample.policy_scenarios);
  Probe probe;
  // The LPs grow dearer as a path strays from the fluid's. That matters to the
  // planner, whose other methods wait for this one's first sample.
  const double longest = sample.resumption != nullptr ? periods : kFirstPeriods;
  for (double length = kFirstPeriods;
       length <= std::max(longest, kFirstPeriods); length *= 2) {
    const int walked = static_cast<int>(std::min(periods, length));
    const Limits limits;
    WCDP_RETURN_IF_ERROR(WalkByCounts(policy, walked, stream.Child("pilot"),
                                      [](Node, absl::Span<const int>) {}));
    WCDP_RETURN_IF_ERROR(CheckWork(limits.work() / walked * periods * scenarios,
                                   options.work_limit, kWithoutLp));
    if (length == kFirstPeriods) probe.first_work = limits.work();
  }
  return probe;
}

FiniteResult RunTotalLpUpdate(FiniteInstance& instance,
                              const FiniteOptions& options) {
  constexpr double kMostExactWork = 1e9;
  WCDP_ASSIGN_OR_RETURN(GuidedSimulation simulation,
                        instance.Simulator(options));
  WCDP_ASSIGN_OR_RETURN(const auto* relaxed,
                        instance.Relax(options.lagrangian));
  WCDP_ASSIGN_OR_RETURN(
      const auto policy,
      MakeLpUpdatePolicy(instance, options, relaxed->lagrangian->value));
  EvaluationOptions evaluation = options.evaluation();
  if (instance.optimum() && evaluation.sample.work_target) {
    *evaluation.sample.work_target /= 4;
    evaluation.work_limit /= 4;
  }
  const double periods =
      HorizonRule::ForPolicy(instance.model(), evaluation.horizon)
          .TypicalPeriods(instance.model());
  WCDP_ASSIGN_OR_RETURN(const Probe probe, evaluation.sample.Once<Probe>([&] {
    return ProbeLpUpdate(*policy, instance.stream(), periods, evaluation);
  }));
  if (options.random_rounding) {
    std::shared_ptr<const Policy> random = WithRandomRounding(policy);
    WCDP_ASSIGN_OR_RETURN(const Outcome outcome,
                          EvaluatePolicy(simulation, *random, evaluation));
    return Found<FiniteSolution>(outcome, {.random_policy = std::move(random)});
  }
  // The joint states each need an LP from scratch.
  double allowance = kMostExactWork;
  const double states =
      CountJointStates(instance.model(), Group::Whole(instance.model()));
  evaluation.exact_control =
      evaluation.exact_control &&
      states * instance.model().horizon().value_or(1) * probe.first_work <=
          2 * kMostExactWork;
  simulation.exact_allowance =
      evaluation.exact_control && instance.optimum() ? &allowance : nullptr;
  WCDP_ASSIGN_OR_RETURN(const Outcome outcome,
                        EvaluatePolicy(simulation, *policy, evaluation));
  return Found<FiniteSolution>(outcome, {.policy = policy});
}

FiniteResult FollowAdvice(FiniteInstance& instance,
                          const FiniteOptions& options, AdviceRule rule) {
  WCDP_ASSIGN_OR_RETURN(const AverageLagrangian* relaxed,
                        instance.RelaxAverage(options));
  if (options.flip_order == FiniteOptions::FlipOrder::kAtRandom)
    rule.priority = AdviceRule::Priority::kAtRandom;
  if (options.flip_order == FiniteOptions::FlipOrder::kByNumber) {
    rule.priority = AdviceRule::Priority::kLastCopies;
    if (rule.twin != AdviceRule::Twin::kNone)
      rule.twin = AdviceRule::Twin::kFromOwnState;
  }
  return EvaluateRandom(instance, options,
                        MakeAdvicePolicy(instance.classes(),
                                         instance.knapsack(), *relaxed, rule));
}

absl::StatusOr<Outcome> EvaluateAverage(FiniteInstance& instance,
                                        const FiniteOptions& options,
                                        const Policy& policy) {
  WCDP_ASSIGN_OR_RETURN(AverageSimulation simulation,
                        instance.AverageSimulator(options));
  if (policy.AsBatch() != nullptr) simulation.draws = DrawsOfRows(instance);
  if (options.periods)
    return EvaluateOverPeriods(simulation, policy, options.evaluation(),
                               options.burn_in.value_or(0), *options.periods);
  if (options.burn_in)
    return BadInput("burn_in needs periods; without both, the two are chosen");
  return EvaluateLongRun(simulation, policy, options.evaluation());
}

// Under average reward the fit is made on a problem with a discount.
FiniteResult RunChosen(
    FiniteInstance& instance, const FiniteOptions& options,
    absl::FunctionRef<absl::StatusOr<FiniteInstance::Chosen*>(
        FiniteInstance&, const FiniteOptions&)>
        fit) {
  if (instance.average()) {
    WCDP_ASSIGN_OR_RETURN(const auto discounted,
                          instance.Reduce(options, std::nullopt));
    WCDP_ASSIGN_OR_RETURN(const auto* chosen,
                          fit(discounted.instance, discounted.options));
    return WithKnapsackNote(instance,
                            EvaluateOn(instance, options, *chosen->policy),
                            chosen->saved);
  }
  WCDP_ASSIGN_OR_RETURN(auto* const chosen, fit(instance, options));
  WCDP_ASSIGN_OR_RETURN(const GuidedSimulation simulation,
                        instance.Simulator(options));
  return WithKnapsackNote(
      instance, ChosenPolicysValue(simulation, options.evaluation(), chosen),
      chosen->saved);
}

}  // namespace

FiniteResult RunFittedPolicy(FiniteInstance& instance,
                             const FiniteOptions& options) {
  return RunChosen(instance, options, std::mem_fn(&FiniteInstance::Fit));
}

FiniteResult RunDemandPolicy(FiniteInstance& instance,
                             const FiniteOptions& options) {
  return RunChosen(instance, options,
                   [](FiniteInstance& own, const FiniteOptions& own_options)
                       -> absl::StatusOr<FiniteInstance::Chosen*> {
                     WCDP_ASSIGN_OR_RETURN(auto* const learnt,
                                           own.Learn(own_options));
                     return &learnt->chosen;
                   });
}

FiniteResult RunRollout(FiniteInstance& instance,
                        const FiniteOptions& options) {
  // An exact value takes a decision in every joint state, and these are dear.
  constexpr double kMostExactWork = 3e10;
  const Model& model = instance.model();
  const double decisions = CountJointStates(model, Group::Whole(model)) *
                           model.num_signals() * model.horizon().value_or(1);
  FiniteOptions changed = options;
  if (!model.IsDeterministic() &&
      decisions * RolloutPolicy::MostWork(instance.knapsack()) > kMostExactWork)
    changed.relaxation.evaluation.exact_control = false;
  return RunChosen(
      instance, changed,
      [](FiniteInstance& own, const FiniteOptions& own_options)
          -> absl::StatusOr<FiniteInstance::Chosen*> {
        WCDP_ASSIGN_OR_RETURN(auto* const learnt, own.Learn(own_options));
        if (!learnt->rollout) {
          const auto policy = std::make_shared<const RolloutPolicy>(
              own.knapsack(), learnt->demand.policy);
          learnt->rollout = {policy.get(), policy, learnt->chosen.control};
        }
        return &*learnt->rollout;
      });
}

FiniteResult RunGreedy(FiniteInstance& instance, const FiniteOptions& options) {
  if (instance.average()) {
    WCDP_ASSIGN_OR_RETURN(const auto* relaxed, instance.RelaxAverage(options));
    return EvaluateScores(instance, options, relaxed->scores);
  }
  // Through the simulator, which keeps time for the simulation.
  WCDP_RETURN_IF_ERROR(instance.Simulator(options).status());
  WCDP_ASSIGN_OR_RETURN(const auto* relaxed,
                        instance.Relax(options.lagrangian));
  return EvaluateScorePolicy(instance, options, relaxed->greedy);
}

FiniteResult RunReserving(FiniteInstance& instance,
                          const FiniteOptions& options) {
  using Shared = std::shared_ptr<const ReservingPolicy>;
  const Model& model = instance.model();
  WCDP_ASSIGN_OR_RETURN(const bool safe,
                        instance.knapsack().IsSurelyAlwaysFeasible());
  if (safe)
    return absl::FailedPreconditionError(
        "needs a possible dead end; without one it is greedy_policy");
  const auto make = [&]() -> absl::StatusOr<Shared> {
    std::shared_ptr<const ScorePolicy> greedy;
    if (instance.average()) {
      WCDP_ASSIGN_OR_RETURN(const auto* relaxed,
                            instance.RelaxAverage(options));
      greedy = std::make_shared<ScorePolicy>(model, instance.knapsack(),
                                             relaxed->scores,
                                             relaxed->lagrangian->multipliers);
    } else {
      WCDP_ASSIGN_OR_RETURN(
          const auto* relaxed,
          instance.Relax(options.lagrangian, options.work_limit()));
      greedy = relaxed->greedy;
    }
    WCDP_ASSIGN_OR_RETURN(auto reserved,
                          ReservedModel::Find(model, options.work_limit()));
    return std::make_shared<const ReservingPolicy>(std::move(reserved), greedy);
  };
  WCDP_ASSIGN_OR_RETURN(const Shared policy,
                        options.evaluation().sample.Once<Shared>(make));
  WCDP_ASSIGN_OR_RETURN(Outcome outcome,
                        EvaluateOn(instance, options, *policy));
  return Found<FiniteSolution>(std::move(outcome), {.policy = policy});
}

FiniteResult RunRivals(FiniteInstance& instance, const FiniteOptions& options) {
  using Learnt = std::shared_ptr<const ScorePolicy>;
  WCDP_ASSIGN_OR_RETURN(const GuidedSimulation simulation,
                        instance.Simulator(options));
  WCDP_ASSIGN_OR_RETURN(const auto* relaxed,
                        instance.Relax(options.lagrangian));
  const SampleOptions& sample = options.evaluation().sample;
  WCDP_ASSIGN_OR_RETURN(const Learnt policy, sample.Once<Learnt>([&] {
    return LearnFromRivals(simulation, relaxed->greedy,
                           {options.effort, options.evaluation().horizon,
                            options.work_limit(), sample.rough()});
  }));
  return EvaluateScorePolicy(instance, options, policy);
}

FiniteResult RunLpUpdate(FiniteInstance& instance,
                         const FiniteOptions& options) {
  if (!instance.average()) return RunTotalLpUpdate(instance, options);
  WCDP_ASSIGN_OR_RETURN(const AverageLagrangian* relaxed,
                        instance.RelaxAverage(options));
  WCDP_ASSIGN_OR_RETURN(
      const auto policy,
      MakeLpUpdatePolicy(instance, options, relaxed->terminal));
  if (options.random_rounding)
    return EvaluateRandom(instance, options, WithRandomRounding(policy));
  WCDP_ASSIGN_OR_RETURN(const Outcome outcome,
                        EvaluateOn(instance, options, *policy));
  return Found<FiniteSolution>(outcome, {.policy = policy});
}

FiniteResult RunPrimalDual(FiniteInstance& instance,
                           const FiniteOptions& options) {
  WCDP_RETURN_IF_ERROR(
      BanditActionsOf(instance.model(), 0, kFirstNode).status());
  // The rule is defined by the best multipliers for the initial state.
  WCDP_ASSIGN_OR_RETURN(const auto* relaxed,
                        instance.Relax({.solver = options.lagrangian.solver},
                                       options.work_limit()));
  return EvaluateScores(instance, options,
                        PrimalDualScores(instance.model(), relaxed->penalty));
}

FiniteResult RunWhittle(FiniteInstance& instance,
                        const FiniteOptions& options) {
  WCDP_RETURN_IF_ERROR(
      BanditActionsOf(instance.model(), 0, kFirstNode).status());
  WCDP_RETURN_IF_ERROR(CheckWork(WhittleWork(instance.model()),
                                 options.work_limit(), "greedy_policy"));
  return EvaluateScores(instance, options, WhittleScores(instance.model()));
}

FiniteResult RunMyopic(FiniteInstance& instance, const FiniteOptions& options) {
  return EvaluateScores(instance, options, RewardScores(instance.model()));
}

FiniteResult RunFtva(FiniteInstance& instance, const FiniteOptions& options) {
  return FollowAdvice(
      instance, options,
      {AdviceRule::Priority::kInStep, AdviceRule::Twin::kFromFrequencies});
}

FiniteResult RunId(FiniteInstance& instance, const FiniteOptions& options) {
  return FollowAdvice(
      instance, options,
      {AdviceRule::Priority::kFirstCopies, AdviceRule::Twin::kNone});
}

absl::StatusOr<Outcome> EvaluateOn(FiniteInstance& instance,
                                   const FiniteOptions& options,
                                   const Policy& policy) {
  const int threads = policy.AsBatch() == nullptr ? 0 : 1;
  absl::StatusOr<Outcome> outcome;
  if (instance.average()) {
    WithThreads(threads,
                [&] { outcome = EvaluateAverage(instance, options, policy); });
    return outcome;
  }
  WCDP_ASSIGN_OR_RETURN(GuidedSimulation simulation,
                        instance.Simulator(options));
  if (policy.AsBatch() != nullptr && DrawsByCounts(instance))
    simulation.counted = &instance.classes();
  WithThreads(threads, [&] {
    outcome = EvaluatePolicy(simulation, policy, options.evaluation());
  });
  return outcome;
}

FiniteResult EvaluateRandom(FiniteInstance& instance,
                            const FiniteOptions& options,
                            std::shared_ptr<const Policy> policy) {
  WCDP_ASSIGN_OR_RETURN(const Outcome outcome,
                        EvaluateOn(instance, options, *policy));
  return Found<FiniteSolution>(outcome, {.random_policy = std::move(policy)});
}

absl::StatusOr<Outcome> EvaluateRows(FiniteInstance& instance,
                                     const FiniteOptions& options,
                                     RowPolicy& policy) {
  return EvaluateOn(instance, options, BatchPolicy(instance.model(), policy));
}

absl::StatusOr<Outcome> ChosenPolicysValue(Simulation simulation,
                                           EvaluationOptions options,
                                           FiniteInstance::Chosen* chosen) {
  options.sample.shared_policy = chosen;
  if (chosen->evaluated) {
    const auto& [asked, known] = *chosen->evaluated;
    if (options.sample.resumption != nullptr
            ? known.estimate.samples() == 0
            : asked == options && !options.sample.timed)
      return known;
  }
  if (chosen->control) simulation.fitted = &*chosen->control;
  WCDP_ASSIGN_OR_RETURN(Outcome outcome,
                        EvaluatePolicy(simulation, *chosen->policy, options));
  chosen->evaluated = {options, outcome};
  return outcome;
}

absl::StatusOr<SampleMean> FollowSamePaths(FiniteInstance& instance,
                                           const FiniteOptions& options,
                                           const Policy& policy,
                                           const Outcome& other) {
  WCDP_ASSIGN_OR_RETURN(AverageSimulation simulation,
                        instance.AverageSimulator(options));
  simulation.draws = DrawsOfRows(instance);
  WCDP_ASSIGN_OR_RETURN(
      LongPaths paths,
      FollowLongPaths(simulation, policy,
                      options.periods ? RewardScores(simulation.classes.model())
                                      : simulation.relaxed.shaped,
                      other.span.value_or(PathSpan()), other.first_scenario,
                      other.estimate.samples()));
  return SampleMean(std::move(paths.means));
}

}  // namespace wcdp
