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
#include "solvers/finite/policies/bandit.h"
#include "solvers/finite/policies/primal_dual.h"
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

// Calls `use` with the penalty that the settings name.
Result WithPenalty(
    FiniteInstance& instance, const Settings& settings,
    absl::FunctionRef<Result(const Simulation&, const Penalty&)> use) {
  WCDP_ASSIGN_OR_RETURN(const Simulation simulation,
                        instance.Simulator(settings));
  const Model& model = instance.model();
  const Multipliers& prices = simulation.lagrangian.multipliers;
  switch (settings.penalty()) {
    case Settings::ALP: {
      WCDP_ASSIGN_OR_RETURN(const Alp alp,
                            SolveAlp(model, instance.knapsack(), settings));
      return use(simulation,
                 Penalty(model, alp.value, prices, /*supersolution=*/true));
    }
    case Settings::ZERO: {
      Penalty zero(model, SeparableValue::Zero(model), prices,
                   /*supersolution=*/settings.has_truncation());
      for (int t = 0; zero.supersolution && t < model.num_stages(); ++t) {
        WCDP_ASSIGN_OR_RETURN(
            const double greatest,
            GreatestResidual(model, instance.knapsack(), zero, t));
        zero.supersolution = greatest <= 0;
      }
      return use(simulation, zero);
    }
    case Settings::OPTIMAL:
      return absl::FailedPreconditionError(
          "the OPTIMAL penalty is not separable; only information_exact can "
          "use it");
    default:
      return use(simulation, simulation.lagrangian);
  }
}

absl::StatusOr<std::vector<int>> KeptConstraints(const Model& model,
                                                 const Settings& settings) {
  std::vector<std::string> names;
  for (const Constraint& constraint : model.constraints())
    names.push_back(constraint.name);
  std::vector<int> kept;
  for (const std::string& name : settings.kept_constraints()) {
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

Result EvaluateScorePolicy(const Simulation& simulation, const Policy& policy,
                           const Settings& settings) {
  WCDP_ASSIGN_OR_RETURN(Outcome outcome,
                        EvaluatePolicy(simulation, policy, settings));
  if (!simulation.knapsack.quick_is_exact())
    outcome.AddNote(
        "each period's knapsack may stop at a good feasible choice");
  return outcome;
}

Result Evaluate(FiniteInstance& instance, const Settings& settings,
                absl::StatusOr<ActionTables> scores) {
  WCDP_RETURN_IF_ERROR(scores.status());
  WCDP_ASSIGN_OR_RETURN(const Simulation simulation,
                        instance.Simulator(settings));
  const ScorePolicy policy(instance.model(), instance.knapsack(),
                           *std::move(scores),
                           simulation.lagrangian.multipliers);
  return EvaluateScorePolicy(simulation, policy, settings);
}

Result RunExact(FiniteInstance& instance, const Settings& settings) {
  WCDP_ASSIGN_OR_RETURN(const double optimum, instance.FindOptimum(settings));
  return Outcome{SampleMean(optimum)};
}

Result RunLagrangian(FiniteInstance& instance, const Settings& settings) {
  WCDP_ASSIGN_OR_RETURN(const auto* relaxed, instance.Relax(settings));
  return Outcome{
      SampleMean(relaxed->penalty.start_value + relaxed->penalty.rounding),
      relaxed->stop_reason, relaxed->note};
}

Result RunAlp(FiniteInstance& instance, const Settings& settings) {
  WCDP_RETURN_IF_ERROR(
      CheckFeasibleStart(instance.model(), instance.knapsack()));
  WCDP_ASSIGN_OR_RETURN(
      const Alp alp, SolveAlp(instance.model(), instance.knapsack(), settings));
  return Outcome{SampleMean(alp.value.SafeBound(instance.model())),
                 alp.stop_reason};
}

// A relaxation can add nothing to a known optimum, so it then gets little work.
Result RelaxKeeping(FiniteInstance& instance, const std::vector<int>& kept,
                    Settings settings) {
  constexpr double kTargetShare = 0.03;
  constexpr double kLimitShare = 0.02;
  const bool brief = instance.optimum() && settings.has_work_target();
  if (brief) {
    settings.set_work_target(kTargetShare * settings.work_target());
    settings.set_work_limit(kLimitShare * settings.work_limit());
  }
  return WithPenalty(
      instance, settings,
      [&](const Simulation& simulation, const Penalty& penalty) -> Result {
        // It lies between the optimum and the supersolution that it starts
        // from.
        if (instance.optimum() && settings.exact_control() &&
            penalty.supersolution &&
            std::abs(penalty.start_value - *instance.optimum()) <=
                1e-8 * std::abs(penalty.start_value))
          return Outcome{SampleMean(penalty.start_value + penalty.rounding)};
        Result outcome = RelaxInformation(simulation, penalty, kept, settings);
        if (brief && absl::IsResourceExhausted(outcome.status()))
          return absl::ResourceExhaustedError(
              "the optimum is known, and this would take long; give "
              "--scenarios to run it");
        return outcome;
      });
}

Result RunInformationExact(FiniteInstance& instance, const Settings& settings) {
  if (settings.penalty() == Settings::OPTIMAL) {
    WCDP_ASSIGN_OR_RETURN(const Simulation simulation,
                          instance.Simulator(settings));
    return RelaxInformationWithOptimalPenalty(simulation, settings);
  }
  const std::vector<int> all = Group::Whole(instance.model()).constraints;
  for (const Group& group : SplitIntoGroups(instance.model(), all)) {
    WCDP_RETURN_IF_ERROR(
        CheckJointStates(instance.model(), group, "information_practical"));
  }
  return RelaxKeeping(instance, all, settings);
}

Result RunInformationPractical(FiniteInstance& instance,
                               const Settings& settings) {
  WCDP_ASSIGN_OR_RETURN(const std::vector<int> kept,
                        KeptConstraints(instance.model(), settings));
  return RelaxKeeping(instance, kept, settings);
}

Result RunGreedy(FiniteInstance& instance, const Settings& settings) {
  WCDP_ASSIGN_OR_RETURN(const Simulation simulation,
                        instance.Simulator(settings));
  return EvaluateScorePolicy(simulation, simulation.greedy, settings);
}

Result RunPrimalDual(FiniteInstance& instance, const Settings& settings) {
  WCDP_RETURN_IF_ERROR(BanditActionsOf(instance.model(), 0, 0).status());
  Settings from_start;
  from_start.set_work_limit(settings.work_limit());
  from_start.set_lagrangian_solver(settings.lagrangian_solver());
  WCDP_ASSIGN_OR_RETURN(const auto* relaxed, instance.Relax(from_start));
  return Evaluate(instance, settings,
                  PrimalDualScores(instance.model(), relaxed->penalty));
}

Result RunWhittle(FiniteInstance& instance, const Settings& settings) {
  WCDP_RETURN_IF_ERROR(BanditActionsOf(instance.model(), 0, 0).status());
  double work = 0;
  for (const Project& project : instance.model().projects())
    work += 3 * std::pow(project.num_states(), 3);
  WCDP_RETURN_IF_ERROR(CheckWork(work, settings, "greedy_policy"));
  return Evaluate(instance, settings, WhittleScores(instance.model()));
}

Result RunMyopic(FiniteInstance& instance, const Settings& settings) {
  return Evaluate(instance, settings, RewardScores(instance.model()));
}

Result RunGapGuarantee(FiniteInstance& instance, const Settings& settings) {
  return WithPenalty(
      instance, settings,
      [](const Simulation& simulation, const Penalty& penalty) -> Result {
        return GapGuarantee(simulation.model, penalty);
      });
}

Result RunLagrangianTightness(FiniteInstance& instance,
                              const Settings& settings) {
  WCDP_ASSIGN_OR_RETURN(const Simulation simulation,
                        instance.Simulator(settings));
  return CheckLagrangianTightness(simulation, settings);
}

Result RunInformationTightness(FiniteInstance& instance,
                               const Settings& settings) {
  return WithPenalty(instance, settings,
                     [&](const Simulation& simulation, const Penalty& penalty) {
                       return CheckInformationTightness(simulation, penalty,
                                                        settings);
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

absl::StatusOr<double> FiniteInstance::FindOptimum(const Settings& settings) {
  const Limits limits;
  WCDP_ASSIGN_OR_RETURN(const ExactValue exact, SolveExactly(model_, settings));
  optimum_ = exact.start_value;
  exact_allowance_ = kExactPolicyWork + 2 * limits.work();
  return exact.start_value;
}

absl::StatusOr<FiniteInstance::Relaxed*> FiniteInstance::Relax(
    const Settings& settings) {
  Settings relevant;
  relevant.set_weights(settings.weights());
  relevant.set_varying_periods(settings.varying_periods());
  relevant.set_lagrangian_solver(settings.lagrangian_solver());
  *relevant.mutable_multipliers() = settings.multipliers();
  const std::string key = relevant.SerializeAsString();
  if (const auto known = relaxed_.find(key); known != relaxed_.end())
    return &known->second;

  relevant.set_work_limit(settings.work_limit());
  WCDP_RETURN_IF_ERROR(CheckFeasibleStart(model_, knapsack_));
  WCDP_ASSIGN_OR_RETURN(const Lagrangian lagrangian,
                        SolveLagrangian(model_, relevant));
  Penalty penalty(model_, lagrangian.value, lagrangian.multipliers,
                  /*supersolution=*/true);
  auto greedy = std::make_unique<ScorePolicy>(
      model_, knapsack_, penalty.residuals, penalty.multipliers);
  return &relaxed_
              .emplace(key, Relaxed{lagrangian.stop_reason, lagrangian.note,
                                    std::move(penalty), std::move(greedy)})
              .first->second;
}

absl::StatusOr<Simulation> FiniteInstance::Simulator(const Settings& settings) {
  // Leaves half of any time limit to the simulation itself.
  const Limits limits(SecondsLeft() / 2);
  WCDP_ASSIGN_OR_RETURN(Relaxed* const relaxed, Relax(settings));
  const Transitions& transitions =
      relaxed->transitions
          .try_emplace(settings.coupling(), model_, settings.coupling(),
                       relaxed->penalty)
          .first->second;
  Simulation simulation{model_,           knapsack_,        transitions,
                        relaxed->penalty, *relaxed->greedy, stream_};
  if (settings.exact_control() && optimum_) {
    simulation.exact_allowance = &exact_allowance_;
  } else if (settings.exact_control() &&
             CountJointStates(model_, Group::Whole(model_)) <=
                 kMostControlStates) {
    Settings cheap;
    cheap.set_work_limit(kMostControlWork);
    if (!control_)
      control_ = SolveExactly(model_, cheap, /*keep_all_periods=*/true);
    if (control_->ok()) simulation.exact = &**control_;
  }
  return simulation;
}

}  // namespace wcdp
