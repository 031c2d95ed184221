#include "solvers/finite/finite_instance.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/alp.h"
#include "solvers/finite/exact.h"
#include "solvers/finite/information/guarantees.h"
#include "solvers/finite/lagrangian/lagrangian_index.h"
#include "solvers/finite/policies/bandit.h"
#include "solvers/finite/policies/primal_dual.h"
#include "solvers/finite/policies/score_policy.h"
#include "solvers/finite/policies/whittle.h"

namespace wcdp {
namespace {

using Result = absl::StatusOr<Outcome>;

// As a control variate, V costs a sum over the joint states in every period.
constexpr double kMostControlStates = 1000;
constexpr double kMostControlWork = 1e9;
// All policies' exact values may take this many operations, and twice the
// optimum's.
constexpr double kExactPolicyWork = 2e10;

// Calls `use` with the penalty that the options name.
Result WithPenalty(
    FiniteInstance& instance, const FiniteOptions& options,
    absl::FunctionRef<Result(const GuidedSimulation&, const Penalty&)> use) {
  WCDP_ASSIGN_OR_RETURN(const GuidedSimulation simulation,
                        instance.Simulator(options));
  const Model& model = instance.model();
  const Multipliers& prices = simulation.control.multipliers;
  switch (options.relaxation.penalty.base) {
    case PenaltyBase::kAlp: {
      WCDP_ASSIGN_OR_RETURN(const Alp alp,
                            SolveAlp(model, instance.knapsack(), options.alp,
                                     options.work_limit()));
      return use(simulation,
                 Penalty(model, alp.value, prices, /*supersolution=*/true));
    }
    case PenaltyBase::kZero: {
      Penalty zero(model, SeparableValue::Zero(model), prices,
                   /*supersolution=*/
                   options.evaluation().horizon.truncation.has_value());
      for (int t = 0; zero.supersolution && t < model.num_stages(); ++t) {
        WCDP_ASSIGN_OR_RETURN(
            const double greatest,
            GreatestResidual(model, instance.knapsack(), zero, t));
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

Result EvaluateScorePolicy(const GuidedSimulation& simulation,
                           const Policy& policy, const FiniteOptions& options) {
  WCDP_ASSIGN_OR_RETURN(Outcome outcome, EvaluatePolicy(simulation, policy,
                                                        options.evaluation()));
  if (!simulation.knapsack.quick_is_exact())
    outcome.AddNote(
        "each period's knapsack may stop at a good feasible choice");
  return outcome;
}

Result Evaluate(FiniteInstance& instance, const FiniteOptions& options,
                absl::StatusOr<ActionTables> scores) {
  WCDP_RETURN_IF_ERROR(scores.status());
  WCDP_ASSIGN_OR_RETURN(const GuidedSimulation simulation,
                        instance.Simulator(options));
  const ScorePolicy policy(instance.model(), instance.knapsack(),
                           *std::move(scores), simulation.control.multipliers);
  return EvaluateScorePolicy(simulation, policy, options);
}

Result RunExact(FiniteInstance& instance, const FiniteOptions& options) {
  WCDP_ASSIGN_OR_RETURN(const double optimum,
                        instance.FindOptimum(options.work_limit()));
  return Outcome{SampleMean(optimum)};
}

Result RunLagrangian(FiniteInstance& instance, const FiniteOptions& options) {
  WCDP_ASSIGN_OR_RETURN(
      const auto* relaxed,
      instance.Relax(options.lagrangian, options.work_limit()));
  return Outcome{
      SampleMean(relaxed->penalty.start_value + relaxed->penalty.rounding),
      relaxed->stop_reason, relaxed->note};
}

Result RunAlp(FiniteInstance& instance, const FiniteOptions& options) {
  WCDP_RETURN_IF_ERROR(
      CheckFeasibleStart(instance.model(), instance.knapsack()));
  WCDP_ASSIGN_OR_RETURN(const Alp alp,
                        SolveAlp(instance.model(), instance.knapsack(),
                                 options.alp, options.work_limit()));
  return Outcome{SampleMean(alp.value.SafeBound(instance.model())),
                 alp.stop_reason};
}

// A relaxation can add nothing to a known optimum, so it then gets little work.
Result RelaxKeeping(FiniteInstance& instance, const std::vector<int>& kept,
                    FiniteOptions options) {
  constexpr double kTargetShare = 0.03;
  constexpr double kLimitShare = 0.02;
  EvaluationOptions& evaluation = options.relaxation.evaluation;
  const bool brief = instance.optimum() && evaluation.sample.work_target;
  if (brief) {
    *evaluation.sample.work_target *= kTargetShare;
    evaluation.work_limit *= kLimitShare;
  }
  return WithPenalty(
      instance, options,
      [&](const GuidedSimulation& simulation,
          const Penalty& penalty) -> Result {
        // It lies between the optimum and the supersolution that it starts
        // from.
        if (instance.optimum() && evaluation.exact_control &&
            penalty.supersolution &&
            std::abs(penalty.start_value - *instance.optimum()) <=
                1e-8 * std::abs(penalty.start_value))
          return Outcome{SampleMean(penalty.start_value + penalty.rounding)};
        Result outcome =
            RelaxInformation(simulation, penalty, kept, options.relaxation);
        if (brief && absl::IsResourceExhausted(outcome.status()))
          return absl::ResourceExhaustedError(
              "the optimum is known, and this would take long; give "
              "--scenarios to run it");
        return outcome;
      });
}

Result RunInformationExact(FiniteInstance& instance,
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
  return RelaxKeeping(instance, all, options);
}

Result RunInformationPractical(FiniteInstance& instance,
                               const FiniteOptions& options) {
  WCDP_ASSIGN_OR_RETURN(const std::vector<int> kept,
                        KeptConstraints(instance.model(), options));
  return RelaxKeeping(instance, kept, options);
}

Result RunGreedy(FiniteInstance& instance, const FiniteOptions& options) {
  WCDP_ASSIGN_OR_RETURN(const GuidedSimulation simulation,
                        instance.Simulator(options));
  return EvaluateScorePolicy(simulation, simulation.greedy, options);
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
  double work = 0;
  for (const Project& project : instance.model().projects())
    work += 3 * std::pow(project.num_states(), 3);
  WCDP_RETURN_IF_ERROR(CheckWork(work, options.work_limit(), "greedy_policy"));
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

const std::vector<Method<FiniteInstance>>& FiniteInstance::Methods() {
  static const auto* const methods = new std::vector<Method<FiniteInstance>>{
      {{"exact", Role::kExact, 2e10,
        "dynamic programming on the joint states [4]"},
       RunExact},
      {{"lagrangian", Role::kBound, 1e12,
        "budgets priced instead of enforced [6-8]", /*run_aside=*/false,
        /*work_share=*/0.25},
       RunLagrangian},
      {{"alp", Role::kBound, 3e9, "the least separable supersolution [32]",
        /*run_aside=*/true},
       RunAlp},
      {{"information_exact", Role::kBound, 3e9,
        "the future known, at a penalty [12]", /*run_aside=*/false,
        /*work_share=*/0.25},
       RunInformationExact},
      {{"information_practical", Role::kBound, 1e12,
        "the same, with budgets priced in each period [22]",
        /*run_aside=*/false, /*work_share=*/1},
       RunInformationPractical},
      {{"greedy_policy", Role::kPolicy, 1e12,
        "best reward plus next Lagrangian value", /*run_aside=*/false,
        /*work_share=*/0.4},
       RunGreedy},
      {{"primal_dual_policy", Role::kPolicy, 1e11,
        "Bertsimas and Nino-Mora's rule, for bandits", /*run_aside=*/false,
        /*work_share=*/0.2},
       RunPrimalDual},
      {{"whittle_policy", Role::kPolicy, 1e11,
        "highest Whittle indices, for bandits", /*run_aside=*/false,
        /*work_share=*/0.2},
       RunWhittle},
      {{"myopic_policy", Role::kPolicy, 1e11, "best reward now",
        /*run_aside=*/false, /*work_share=*/0.1},
       RunMyopic},
      {{"gap_guarantee", Role::kDiagnostic, 0,
        "most that practical exceeds exact relaxation [27], [41]"},
       RunGapGuarantee},
      {{"lagrangian_tightness", Role::kDiagnostic, 0,
        "shortfall in Lemma 2's condition"},
       RunLagrangianTightness},
      {{"information_tightness", Role::kDiagnostic, 0,
        "shortfall in Theorem 4's condition"},
       RunInformationTightness},
  };
  return *methods;
}

absl::StatusOr<double> FiniteInstance::FindOptimum(double work_limit) {
  const Limits limits;
  WCDP_ASSIGN_OR_RETURN(const ExactValue exact,
                        SolveExactly(model_, work_limit));
  optimum_ = exact.start_value;
  exact_allowance_ = kExactPolicyWork + 2 * limits.work();
  return exact.start_value;
}

absl::StatusOr<FiniteInstance::Relaxed*> FiniteInstance::Relax(
    const LagrangianOptions& options, double work_limit) {
  if (const auto known = relaxed_.find(options); known != relaxed_.end())
    return &known->second;

  WCDP_RETURN_IF_ERROR(CheckFeasibleStart(model_, knapsack_));
  WCDP_ASSIGN_OR_RETURN(const Lagrangian lagrangian,
                        SolveLagrangian(model_, options, work_limit));
  Penalty penalty(model_, lagrangian.value, lagrangian.multipliers,
                  /*supersolution=*/true);
  auto greedy = std::make_unique<ScorePolicy>(
      model_, knapsack_, penalty.residuals, penalty.multipliers);
  return &relaxed_
              .emplace(options, Relaxed{lagrangian.stop_reason, lagrangian.note,
                                        std::move(penalty), std::move(greedy)})
              .first->second;
}

absl::StatusOr<GuidedSimulation> FiniteInstance::Simulator(
    const FiniteOptions& options) {
  // Leaves half of any time limit to the simulation itself.
  const Limits limits(SecondsLeft() / 2);
  WCDP_ASSIGN_OR_RETURN(Relaxed* const relaxed,
                        Relax(options.lagrangian, options.work_limit()));
  using Draws = FiniteOptions::Draws;
  Transitions::StateOrder order;
  if (options.draws == Draws::kSorted)
    order = [&](int project, int stage) {
      return RankNextStates(model_, relaxed->penalty, project, stage);
    };
  const Transitions& transitions =
      relaxed->transitions
          .try_emplace(options.draws, model_,
                       options.draws == Draws::kIndependent
                           ? Transitions::Draws::kIndependent
                           : Transitions::Draws::kShared,
                       order)
          .first->second;
  GuidedSimulation simulation{
      {model_, knapsack_, transitions, relaxed->penalty, stream_},
      *relaxed->greedy};
  if (options.evaluation().exact_control && optimum_) {
    simulation.exact_allowance = &exact_allowance_;
  } else if (options.evaluation().exact_control &&
             CountJointStates(model_, Group::Whole(model_)) <=
                 kMostControlStates) {
    if (!control_)
      control_ =
          SolveExactly(model_, kMostControlWork, /*keep_all_periods=*/true);
    if (control_->ok()) simulation.exact = &**control_;
  }
  return simulation;
}

}  // namespace wcdp
