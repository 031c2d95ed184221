#include "solvers/finite/methods/finite_methods.h"

#include <cmath>
#include <memory>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/parallel.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/core/bandit.h"
#include "solvers/finite/exact/exact.h"
#include "solvers/finite/exact/unconstrained.h"
#include "solvers/finite/information/guarantees.h"
#include "solvers/finite/lagrangian/alp.h"
#include "solvers/finite/methods/average_methods.h"
#include "solvers/finite/methods/count_methods.h"
#include "solvers/finite/methods/fitted_methods.h"
#include "solvers/finite/methods/information_methods.h"
#include "solvers/finite/methods/lagrangian_excess.h"
#include "solvers/finite/policies/indices/primal_dual.h"
#include "solvers/finite/policies/indices/whittle.h"
#include "solvers/finite/policies/score_policy.h"
#include "solvers/finite/simulation/count_walk.h"

namespace wcdp {
namespace {

using Result = absl::StatusOr<Found<FiniteSolution>>;

// Of `work_target`, for the policy that matters most.
constexpr double kPolicyShare = 0.4;
// The same for both methods of fitted_methods.h, so that they share a sample.
constexpr double kFittedShare = 0.3;
constexpr double kMostCountWork = 3e9;

bool IsAverage(const FiniteInstance& instance) {
  return instance.model().criterion() == Criterion::kAverage;
}

template <auto kForTotal, auto kForAverage>
Result ByCriterion(FiniteInstance& instance, const FiniteOptions& options) {
  return IsAverage(instance) ? kForAverage(instance, options)
                             : kForTotal(instance, options);
}

Result EvaluateScorePolicy(FiniteInstance& instance,
                           const FiniteOptions& options,
                           std::shared_ptr<const ScorePolicy> saved) {
  // As on the joint states, an optimum on counts makes the policies exact too.
  if (options.evaluation().exact_control && instance.optimum() &&
      instance.knapsack().rankable() &&
      !CheckJointStates(instance.model(), Group::Whole(instance.model()), "")
           .ok()) {
    const CountedScores counted = CountScores(instance, *saved);
    if (const auto line = ExactLine(ValueByCounts(
            instance.model(), *counted.counting, kMostCountWork))) {
      WCDP_RETURN_IF_ERROR(line->status());
      return Found<FiniteSolution>(**line, {.policy = counted.saved});
    }
  }
  std::shared_ptr<const Policy> policy = saved;
  if (instance.model().num_copies() > kMostCopiesOneByOne &&
      instance.knapsack().rankable() && CountingIsCheaper(instance.classes())) {
    const CountedScores counted = CountScores(instance, *saved);
    policy = counted.counting;
    saved = counted.saved;
  }
  WCDP_ASSIGN_OR_RETURN(Outcome outcome,
                        EvaluateGivenPolicy(instance, options, *policy));
  outcome.AddNote(instance.knapsack().QuickCaveat());
  return Found<FiniteSolution>(outcome, {.policy = saved});
}

Result Evaluate(FiniteInstance& instance, const FiniteOptions& options,
                absl::StatusOr<ActionTables> scores) {
  WCDP_RETURN_IF_ERROR(scores.status());
  if (IsAverage(instance))
    return EvaluateAverageScores(instance, options, *std::move(scores));
  WCDP_ASSIGN_OR_RETURN(const GuidedSimulation simulation,
                        instance.Simulator(options));
  return EvaluateScorePolicy(
      instance, options,
      std::make_shared<ScorePolicy>(instance.model(), instance.knapsack(),
                                    *std::move(scores),
                                    simulation.control.multipliers));
}

Result RunExactApart(FiniteInstance& instance, const FiniteOptions& options) {
  WCDP_ASSIGN_OR_RETURN(
      UnconstrainedOptimum optimum,
      SolveUnconstrained(instance.model(), options.work_limit()));
  instance.set_optimum(optimum.value);
  return Found<FiniteSolution>(
      {SampleMean(optimum.value)},
      {.policy = std::make_shared<const ScorePolicy>(
           instance.model(), instance.knapsack(), std::move(optimum.scores),
           Multipliers(1), /*scale=*/1)});
}

// The optimal policy's value is the optimum, to the precision of that.
template <bool kNeedsPolicy>
Result RunExact(FiniteInstance& instance, const FiniteOptions& options) {
  // Where they fit, the joint states come with tables that users can export.
  const bool apart = FallsApart(instance.model());
  if (IsAverage(instance)) {
    Result counted = RunExactByCounts(instance, options, kNeedsPolicy);
    return counted.ok() || !apart ? counted : RunExactApart(instance, options);
  }
  const auto exact = instance.FindOptimum(options.work_limit(), kNeedsPolicy);
  if (absl::IsResourceExhausted(exact.status())) {
    if (apart) return RunExactApart(instance, options);
    if (instance.classes().size() < instance.model().num_copies())
      return RunExactByCounts(instance, options, kNeedsPolicy);
  }
  WCDP_RETURN_IF_ERROR(exact.status());
  Found<FiniteSolution> found({SampleMean((*exact)->start_value)},
                              {.exact = *exact});
  if ((*exact)->policy != nullptr) {
    found.solution.policy = (*exact)->policy;
  } else if (kNeedsPolicy) {
    return TableTooLarge();
  }
  return found;
}

Result RunLagrangian(FiniteInstance& instance, const FiniteOptions& options) {
  WCDP_ASSIGN_OR_RETURN(
      const auto* relaxed,
      instance.Relax(options.lagrangian, options.work_limit()));
  return Found<FiniteSolution>(
      {SampleMean(relaxed->penalty.start_value + relaxed->penalty.rounding),
       relaxed->lagrangian->stop_reason, relaxed->lagrangian->note},
      {.lagrangian = relaxed->lagrangian});
}

Result RunAlp(FiniteInstance& instance, const FiniteOptions& options) {
  WCDP_RETURN_IF_ERROR(
      CheckFeasibleStart(instance.model(), instance.knapsack()));
  WCDP_ASSIGN_OR_RETURN(const Alp alp,
                        SolveAlp(instance.model(), instance.knapsack(),
                                 options.alp, options.work_limit()));
  return Found<FiniteSolution>(
      {SampleMean(alp.value.SafeBound(instance.model())), alp.stop_reason},
      {.alp = std::make_shared<Alp>(alp)});
}

Result RunGreedy(FiniteInstance& instance, const FiniteOptions& options) {
  // Through the simulator, which keeps time for the simulation.
  WCDP_RETURN_IF_ERROR(instance.Simulator(options).status());
  WCDP_ASSIGN_OR_RETURN(const auto* relaxed,
                        instance.Relax(options.lagrangian));
  return EvaluateScorePolicy(instance, options, relaxed->greedy);
}

Result RunPrimalDual(FiniteInstance& instance, const FiniteOptions& options) {
  WCDP_RETURN_IF_ERROR(BanditActionsOf(instance.model(), 0, 0).status());
  // The rule is defined by the best multipliers for the initial state.
  WCDP_ASSIGN_OR_RETURN(const auto* relaxed,
                        instance.Relax({.solver = options.lagrangian.solver},
                                       options.work_limit()));
  return Evaluate(instance, options,
                  PrimalDualScores(instance.model(), relaxed->penalty));
}

Result RunWhittle(FiniteInstance& instance, const FiniteOptions& options) {
  WCDP_RETURN_IF_ERROR(BanditActionsOf(instance.model(), 0, 0).status());
  WCDP_RETURN_IF_ERROR(CheckWork(WhittleWork(instance.model()),
                                 options.work_limit(), "greedy_policy"));
  return Evaluate(instance, options, WhittleScores(instance.model()));
}

Result RunMyopic(FiniteInstance& instance, const FiniteOptions& options) {
  return Evaluate(instance, options, RewardScores(instance.model()));
}

Result RunGapGuarantee(FiniteInstance& instance, const FiniteOptions& options) {
  return WithPenalty(
      instance, options,
      [](const GuidedSimulation& simulation, const Penalty& penalty) -> Result {
        return GapGuarantee(simulation.model, penalty);
      });
}

Result RunLagrangianTightness(FiniteInstance& instance,
                              const FiniteOptions& options) {
  WCDP_ASSIGN_OR_RETURN(
      const auto* relaxed,
      instance.Relax(options.lagrangian, options.work_limit()));
  return CheckLagrangianTightness(instance.model(), relaxed->penalty,
                                  options.work_limit());
}

Result RunInformationTightness(FiniteInstance& instance,
                               const FiniteOptions& options) {
  return WithPenalty(
      instance, options,
      [&](const GuidedSimulation& simulation, const Penalty& penalty) {
        return CheckInformationTightness(simulation, penalty,
                                         options.relaxation);
      });
}

}  // namespace

template <>
const std::vector<Method<FiniteInstance>>& MethodsOf<FiniteInstance>() {
  using enum Criterion;
  const std::vector<Criterion> any = {kFinite, kDiscounted, kAverage};
  const std::vector<Criterion> total = {kFinite, kDiscounted};
  const std::vector<Criterion> infinite = {kDiscounted, kAverage};
  const std::vector<Criterion> average = {kAverage};
  // clang-format off
  static const auto* const methods = new std::vector<Method<FiniteInstance>>{
      {{.name = "exact", .role = Role::kExact, .criteria = any,
        .description = "dynamic programming on the joint states",
        .automatic_work = 2e10}, RunExact<false>},
      {{.name = "lagrangian", .role = Role::kBound, .criteria = any,
        .description = "budgets priced instead of enforced",
        .work_share = 0.25},
       ByCriterion<RunLagrangian, RunAverageLagrangian>},
      {{.name = "alp", .role = Role::kBound, .criteria = total,
        .description = "the least separable bound",
        .automatic_work = 3e9, .run_aside = true}, RunAlp},
      {{.name = "information_exact", .role = Role::kBound, .criteria = total,
        .description = "the future known, at a penalty (Ye, Zhu and Zhou)",
        .automatic_work = 3e9, .work_share = 0.25}, RunInformationExact},
      {{.name = "information_trained", .role = Role::kBound, .criteria = any,
        .description = "the same, with the penalty trained on this problem",
        .work_share = kFittedShare, .takes_effort = true},
       ByCriterion<RunInformationTrained, RunAverageTrained>},
      {{.name = "information_practical", .role = Role::kBound,
        .criteria = any,
        .description = "the same, with budgets priced in each period",
        .work_share = 1},
       ByCriterion<RunInformationPractical, RunAveragePractical>},
      {{.name = "fitted_policy", .role = Role::kPolicy, .criteria = any,
        .description = "best reward plus next value, with congestion fitted",
        .work_share = kFittedShare, .takes_effort = true},
       ByCriterion<RunFittedPolicy, RunAverageFitted>},
      {{.name = "greedy_policy", .role = Role::kPolicy, .criteria = any,
        .description = "best reward plus next Lagrangian value",
        .work_share = kPolicyShare},
       ByCriterion<RunGreedy, RunAverageGreedy>},
      {{.name = "lp_update_policy", .role = Role::kPolicy, .criteria = any,
        .description = "the fluid LP solved again in each period, and rounded",
        .automatic_work = 1e10, .work_share = 0.15, .takes_effort = true},
       ByCriterion<RunLpUpdate, RunAverageLpUpdate>},
      {{.name = "primal_dual_policy", .role = Role::kPolicy, .criteria = total,
        .description = "Bertsimas and Niño-Mora's rule, for bandits",
        .automatic_work = 1e11, .work_share = 0.2}, RunPrimalDual},
      {{.name = "whittle_policy", .role = Role::kPolicy, .criteria = infinite,
        .description = "Whittle indices, for bandits",
        .automatic_work = 1e11, .work_share = 0.2}, RunWhittle},
      {{.name = "id_policy", .role = Role::kPolicy, .criteria = average,
        .description = "the LP's advice, granted in the copies' order",
        .automatic_work = 1e11, .work_share = 0.1}, RunId},
      {{.name = "ftva_policy", .role = Role::kPolicy, .criteria = average,
        .description = "the LP's advice to a virtual twin of each copy",
        .automatic_work = 1e11, .work_share = 0.1}, RunFtva},
      {{.name = "myopic_policy", .role = Role::kPolicy, .criteria = any,
        .description = "best reward now",
        .automatic_work = 1e11, .work_share = 0.1}, RunMyopic},
      {{.name = "optimal_policy", .role = Role::kPolicy, .criteria = any,
        .description = "the actions that attain exact",
        .automatic_work = 0}, RunExact<true>},
      {{.name = "gap_guarantee", .role = Role::kDiagnostic, .criteria = total,
        .description = "Theorem 7 of Ye, Zhu and Zhou: what pricing can cost",
        .automatic_work = 0}, RunGapGuarantee},
      {{.name = "lagrangian_tightness", .role = Role::kDiagnostic,
        .criteria = total,
        .description = "Lemma 2 of Ye, Zhu and Zhou: the shortfall",
        .automatic_work = 0}, RunLagrangianTightness},
      {{.name = "information_tightness", .role = Role::kDiagnostic,
        .criteria = total,
        .description = "Theorem 4 of Ye, Zhu and Zhou: the shortfall",
        .automatic_work = 0}, RunInformationTightness},
      {{.name = "lagrangian_excess", .role = Role::kDiagnostic,
        .criteria = total,
        .description = "percent of lagrangian over exact, start by start",
        .automatic_work = 0}, RunLagrangianExcess},
      {{.name = "lp_index", .role = Role::kDiagnostic, .criteria = average,
        .description = "a pull's gain less its price, where an arm starts",
        .automatic_work = 0}, RunLpIndex},
  };
  // clang-format on
  return *methods;
}

const MethodInfo& GivenPolicyInfo() {
  static const auto* const info =
      new MethodInfo{.name = "given_policy",
                     .role = Role::kPolicy,
                     .criteria = {Criterion::kFinite, Criterion::kDiscounted,
                                  Criterion::kAverage},
                     .work_share = kPolicyShare};
  return *info;
}

absl::StatusOr<Outcome> EvaluateGivenPolicy(FiniteInstance& instance,
                                            const FiniteOptions& options,
                                            const Policy& policy) {
  const int threads = policy.AsBatch() == nullptr ? 0 : 1;
  absl::StatusOr<Outcome> outcome;
  if (IsAverage(instance)) {
    WithThreads(threads,
                [&] { outcome = EvaluateAverage(instance, options, policy); });
    return outcome;
  }
  WCDP_ASSIGN_OR_RETURN(const GuidedSimulation simulation,
                        instance.Simulator(options));
  WithThreads(threads, [&] {
    outcome = EvaluatePolicy(simulation, policy, options.evaluation());
  });
  return outcome;
}

}  // namespace wcdp
