#include "solvers/finite/methods/finite_instance.h"

#include <algorithm>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/finite/information/certain_prices.h"
#include "solvers/finite/lagrangian/lagrangian_index.h"
#include "solvers/finite/methods/surrogates.h"
#include "solvers/finite/methods/useless_actions.h"
#include "solvers/finite/policies/planned/planned_policy.h"

namespace wcdp {
namespace {

// As a control variate, V costs a sum over the joint states in every period.
constexpr double kMostControlStates = 1000;
constexpr double kMostControlWork = 1e9;
// All policies' exact values may take this many operations, and twice the
// optimum's.
constexpr double kExactPolicyWork = 2e10;
// The same under the planner, which has its answer by then.
constexpr double kPlannedPolicyWork = 3e8;

Model Pruned(Model model, const FiniteInstance::Keep& keep) {
  if (!keep.misfits) model = WithoutMisfits(std::move(model));
  if (keep.prohibitive_actions) return model;
  return WithoutProhibitiveActions(std::move(model));
}

FitOptions FitOptionsOf(const FiniteOptions& options) {
  const EvaluationOptions& evaluation = options.evaluation();
  return {options.effort, evaluation.horizon, options.work_limit(),
          evaluation.sample.rough()};
}

FiniteInstance::FitKey KeyOf(const FiniteOptions& options) {
  return {options.draws, options.effort,
          options.evaluation().horizon.tail_weight};
}

template <typename Fitted>
FiniteInstance::Chosen Choose(
    const Fitted& fitted, const std::shared_ptr<const ScorePolicy>& greedy) {
  if (fitted.trial.keeps_policy)
    return {fitted.policy.get(), fitted.policy, fitted.trial.control};
  return {greedy.get(), greedy, fitted.trial.control};
}

}  // namespace

FiniteInstance::FiniteInstance(Model model, const RandomStream& stream,
                               const Keep& keep)
    : model_(Pruned(std::move(model), keep)),
      knapsack_(model_),
      stream_(stream),
      keep_exact_(keep.exact) {}

absl::StatusOr<std::shared_ptr<const ExactValue>> FiniteInstance::FindOptimum(
    double work_limit, bool with_policy) {
  if (optimum_ != nullptr && (optimum_->policy != nullptr || !with_policy))
    return optimum_;
  const Limits limits;
  WCDP_ASSIGN_OR_RETURN(ExactValue exact,
                        SolveExactly(model_, work_limit,
                                     {keep_exact_.all_periods,
                                      keep_exact_.policy || with_policy}));
  exact_work_ = limits.work();
  exact_allowance_ = kExactPolicyWork + 2 * exact_work_;
  optimum_ = std::make_shared<ExactValue>(std::move(exact));
  optimal_value_ = optimum_->start_value;
  return optimum_;
}

const Classes& FiniteInstance::classes() {
  if (!classes_) classes_ = Classes::Merged(model_);
  return *classes_;
}

absl::StatusOr<const CountOptimum*> FiniteInstance::FindCountOptimum(
    double work_limit) {
  if (!count_optimum_) {
    WCDP_ASSIGN_OR_RETURN(count_optimum_, SolveByCounts(classes(), work_limit));
    optimal_value_ = count_optimum_->value;
  }
  return &*count_optimum_;
}

absl::StatusOr<FiniteInstance::Relaxed*> FiniteInstance::Relax(
    const LagrangianOptions& options, double work_limit) {
  if (const auto known = relaxed_.find(options); known != relaxed_.end())
    return &known->second;

  WCDP_RETURN_IF_ERROR(CheckFeasibleStart(model_, knapsack_));
  WCDP_ASSIGN_OR_RETURN(Lagrangian lagrangian,
                        SolveLagrangian(model_, options, work_limit));
  SeparablePenalty penalty(model_, lagrangian.value, lagrangian.multipliers,
                           /*supersolution=*/true);
  penalty.ValueBalances(model_);
  auto greedy = std::make_shared<ScorePolicy>(
      model_, knapsack_, penalty.residuals, penalty.multipliers);
  return &relaxed_
              .emplace(
                  options,
                  Relaxed{std::make_shared<Lagrangian>(std::move(lagrangian)),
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
    order = [&](int project, int row) {
      return RankNextStates(model_, relaxed->penalty, project, row);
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
  simulation.shared = &relaxed->greedy_paths
                           .try_emplace(options.draws, model_, *relaxed->greedy,
                                        relaxed->penalty)
                           .first->second;
  if (options.evaluation().exact_control && optimum_) {
    if (options.evaluation().sample.resumption != nullptr)
      exact_allowance_ =
          std::min(exact_allowance_, kPlannedPolicyWork + 2 * exact_work_);
    simulation.exact_allowance = &exact_allowance_;
  } else if (options.evaluation().exact_control &&
             CountJointStates(model_, Group::Whole(model_)) *
                     model_.num_signals() <=
                 kMostControlStates) {
    if (!control_)
      control_ = SolveExactly(model_, kMostControlWork, {.all_periods = true});
    if (control_->ok()) simulation.exact = &**control_;
  }
  return simulation;
}

absl::StatusOr<FiniteInstance::Chosen*> FiniteInstance::Fit(
    const FiniteOptions& options) {
  WCDP_ASSIGN_OR_RETURN(const GuidedSimulation simulation, Simulator(options));
  Relaxed& relaxed = relaxed_.at(options.lagrangian);
  if (const auto known = relaxed.fitted.find(KeyOf(options));
      known != relaxed.fitted.end())
    return &known->second;

  WCDP_ASSIGN_OR_RETURN(const FittedValue fitted,
                        FitValue(simulation, relaxed.lagrangian->value,
                                 simulation.greedy, FitOptionsOf(options)));
  Chosen chosen = Choose(fitted, relaxed.greedy);
  if (const std::optional<int> periods = PeriodsToPlan(model_);
      periods && model_.IsDeterministic()) {
    WCDP_ASSIGN_OR_RETURN(const Multipliers prices,
                          PriceCertainMoves(simulation, fitted.lagrangian,
                                            *chosen.policy, *periods));
    WCDP_ASSIGN_OR_RETURN(
        const auto planned,
        PlanPolicy(simulation, fitted.lagrangian.residuals, prices,
                   relaxed.greedy, *chosen.policy, options.effort));
    if (planned != nullptr) chosen = {planned.get(), planned};
  }
  return &relaxed.fitted.emplace(KeyOf(options), std::move(chosen))
              .first->second;
}

absl::StatusOr<FiniteInstance::Learnt*> FiniteInstance::Learn(
    const FiniteOptions& options) {
  WCDP_ASSIGN_OR_RETURN(const GuidedSimulation simulation, Simulator(options));
  Relaxed& relaxed = relaxed_.at(options.lagrangian);
  if (const auto known = relaxed.learnt.find(KeyOf(options));
      known != relaxed.learnt.end())
    return &known->second;

  WCDP_ASSIGN_OR_RETURN(LearntDemand demand,
                        LearnDemand(simulation, relaxed.lagrangian->value,
                                    simulation.greedy, FitOptionsOf(options)));
  Chosen chosen = Choose(demand, relaxed.greedy);
  return &relaxed.learnt
              .emplace(KeyOf(options),
                       Learnt{std::move(demand), std::move(chosen)})
              .first->second;
}

absl::StatusOr<const AverageLagrangian*> FiniteInstance::RelaxAverage(
    const FiniteOptions& options) {
  const std::vector<double>& key = options.lagrangian.multipliers;
  if (!average_relaxed_.contains(key)) {
    WCDP_RETURN_IF_ERROR(CheckFeasibleStart(model_, knapsack_));
    // Leaves half of any time limit to the method itself.
    const Limits limits(SecondsLeft() / 2);
    if (model_.has_signal() && !folded_) {
      WCDP_ASSIGN_OR_RETURN(folded_, model_.Folded());
      folded_classes_ = Classes::Merged(*folded_);
    }
    WCDP_ASSIGN_OR_RETURN(
        average_relaxed_[key],
        folded_
            ? SolveAverageLagrangian(model_, *folded_classes_,
                                     options.lagrangian, options.work_limit())
            : SolveAverageLagrangian(classes(), options.lagrangian,
                                     options.work_limit()));
  }
  return &average_relaxed_.at(key);
}

absl::StatusOr<AverageSimulation> FiniteInstance::AverageSimulator(
    const FiniteOptions& options) {
  WCDP_ASSIGN_OR_RETURN(const AverageLagrangian* relaxed,
                        RelaxAverage(options));
  if (!average_transitions_)
    average_transitions_.emplace(model_, Transitions::Draws::kShared);
  return AverageSimulation{folded_ ? *folded_classes_ : classes(), knapsack_,
                           *average_transitions_,
                           folded_ ? *relaxed->folded : *relaxed, stream_};
}

absl::StatusOr<FiniteInstance::Reduction> FiniteInstance::Reduce(
    const FiniteOptions& options, std::optional<int> periods) {
  WCDP_ASSIGN_OR_RETURN(const AverageLagrangian* relaxed,
                        RelaxAverage(options));
  auto& [instance, multipliers] =
      surrogates_[{options.lagrangian.multipliers, periods}];
  if (instance == nullptr) {
    WCDP_ASSIGN_OR_RETURN(Surrogate surrogate,
                          periods
                              ? WindowSurrogate(classes(), *relaxed, *periods)
                              : DiscountedSurrogate(classes(), *relaxed));
    instance = std::make_unique<FiniteInstance>(
        std::move(surrogate.model), stream_.Child("stand-in"),
        Keep{.prohibitive_actions = true});
    multipliers = std::move(surrogate.multipliers);
  }
  FiniteOptions own = options;
  own.lagrangian = {.multipliers = multipliers};
  own.chooses_base = false;
  own.relaxation.evaluation.exact_control = false;
  own.relaxation.evaluation.horizon.truncation.reset();
  return Reduction{*instance, std::move(own)};
}

}  // namespace wcdp
