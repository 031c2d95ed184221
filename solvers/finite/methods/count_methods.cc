#include "solvers/finite/methods/count_methods.h"

#include <algorithm>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/simulation/count_walk.h"

namespace wcdp {
namespace {

constexpr int kUsualWindow = 10;
constexpr int kLongestWholeWindow = 25;
constexpr char kWithoutLp[] = "a shorter window, or greedy_policy";

}  // namespace

absl::StatusOr<Found<FiniteSolution>> RunExactByCounts(
    FiniteInstance& instance, const FiniteOptions& options, bool needs_policy) {
  WCDP_ASSIGN_OR_RETURN(const CountOptimum* optimum,
                        instance.FindCountOptimum(options.work_limit()));
  Found<FiniteSolution> found({SampleMean(optimum->value)},
                              {.exact = optimum->joint});
  if (optimum->policy == nullptr && needs_policy) return TableTooLarge();
  if (optimum->policy != nullptr && (needs_policy || instance.keeps_policy()))
    found.solution.policy = optimum->policy;
  return found;
}

CountedScores CountScores(FiniteInstance& instance, const ScorePolicy& policy) {
  auto counting =
      std::make_shared<RankedPolicy>(instance.classes(), *policy.scores());
  auto saved = std::make_shared<ScorePolicy>(
      instance.model(), instance.knapsack(), *counting->scores(),
      Multipliers(1, {0.0}), /*scale=*/1);
  return {std::move(counting), std::move(saved)};
}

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

absl::StatusOr<Found<FiniteSolution>> RunLpUpdate(
    FiniteInstance& instance, const FiniteOptions& options) {
  // A smaller sample could never show it to be the best policy.
  constexpr int kFewestScenarios = 32;
  constexpr int kProbePeriods = 8;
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
  const int probed = static_cast<int>(std::min<double>(periods, kProbePeriods));
  const Limits limits;
  WCDP_RETURN_IF_ERROR(WalkByCounts(*policy, probed,
                                    instance.stream().Child("pilot"),
                                    [](int, absl::Span<const int>) {}));
  WCDP_RETURN_IF_ERROR(CheckWork(
      limits.work() / probed * periods *
          (evaluation.sample.work_target
               ? kFewestScenarios
               : evaluation.sample.Sure(evaluation.sample.policy_scenarios)),
      evaluation.work_limit, kWithoutLp));
  if (options.random_rounding)
    return EvaluatePolicy(simulation, *WithRandomRounding(*policy), evaluation);
  // The joint states each need an LP from scratch.
  double allowance = kMostExactWork;
  const double states =
      CountJointStates(instance.model(), Group::Whole(instance.model()));
  evaluation.exact_control =
      evaluation.exact_control &&
      states * instance.model().horizon().value_or(1) * limits.work() <=
          2 * kMostExactWork;
  simulation.exact_allowance =
      evaluation.exact_control && instance.optimum() ? &allowance : nullptr;
  WCDP_ASSIGN_OR_RETURN(const Outcome outcome,
                        EvaluatePolicy(simulation, *policy, evaluation));
  return Found<FiniteSolution>(outcome, {.policy = policy});
}

}  // namespace wcdp
