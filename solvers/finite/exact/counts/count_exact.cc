#include "solvers/finite/exact/counts/count_exact.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "models/finite/folded_project.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/exact/counts/count_mdp.h"
#include "solvers/finite/knapsack/knapsack.h"
#include "solvers/finite/mdp/average/average_mdp.h"
#include "solvers/finite/mdp/average/components.h"
#include "solvers/finite/mdp/eliminated_chain.h"

namespace wcdp {
namespace {

constexpr double kMostExpandedStates = 1e5;
constexpr double kMostGainDoubt = 5e-7;

// On the states of a CountMdp.
struct CountAnswer {
  double value = -HUGE_VAL;
  ByNode<std::vector<double>> values;
  // A number within the state, or ActionTable::kNone.
  ByNode<std::vector<int>> choices;
};

absl::Status CheckChainFits(const Classes& classes, double work_limit) {
  const double states = CountSpreads(classes) * classes.model().num_signals();
  WCDP_RETURN_IF_ERROR(CheckSize(
      states, EliminatedChain::kMostCoreStates,
      "joint states under average reward, with identical copies counted",
      "lagrangian"));
  return CheckWork(0.2 * states * states * states, work_limit, "lagrangian");
}

absl::StatusOr<CountAnswer> SolveAverage(const Model& model, Project project) {
  if (model.has_signal()) project = FoldSignal(model.signal(), project);
  const Stage& stage = project.stages[0];
  std::vector<bool> fits(project.num_actions());
  for (int a = 0; a < fits.size(); ++a)
    fits[a] = !absl::c_linear_search(stage.Usage(a), 1.0);
  const std::vector<bool> safe = SafeActions(project, std::move(fits));
  std::vector<double> start(project.num_states());
  for (const auto [state, probability] : project.Starts())
    start[state] = probability;
  AverageMdp mdp(project, safe, start, model.typical_reward());
  WCDP_RETURN_IF_ERROR(mdp.Solve(stage.reward));
  CountAnswer answer{mdp.value(), ByNode<std::vector<double>>(1, mdp.bias()),
                     ByNode<std::vector<int>>(1)};
  for (int x = 0; x < project.num_states(); ++x) {
    const bool lives = safe[mdp.policy()[x]];
    answer.choices.stages[0].push_back(
        lives ? mdp.policy()[x] - project.first_action[x] : ActionTable::kNone);
    if (!lives) answer.values.stages[0][x] = -HUGE_VAL;
    if (!lives && start[x] > 0) answer.value = -HUGE_VAL;
  }
  answer.values = SplitRows(answer.values, model.num_signals());
  answer.choices = SplitRows(answer.choices, model.num_signals());
  // With no choice there is no better policy to doubt.
  if (project.num_actions() > project.num_states() &&
      mdp.slack() > kMostGainDoubt * std::max(std::abs(answer.value),
                                              1e-3 * model.typical_reward()))
    return NotExact(answer.value, mdp.slack());
  return answer;
}

absl::StatusOr<CountAnswer> SolveTotal(const Model& model, Project project,
                                       double work_limit) {
  Problem frame = model.Frame();
  frame.clear_constraints();
  frame.add_constraints()->set_budget(0);
  std::vector<Project> projects;
  projects.push_back(std::move(project));
  const absl::StatusOr<Model> whole =
      Model::CreateFrom(frame, std::move(projects));
  // Either finds bad input only if the constraints cannot be met.
  if (!whole.ok()) return CountAnswer();
  absl::StatusOr<ExactValue> exact =
      SolveExactly(*whole, work_limit, {.policy = true});
  if (absl::IsInvalidArgument(exact.status())) return CountAnswer();
  WCDP_RETURN_IF_ERROR(exact.status());
  CountAnswer answer{exact->start_value, std::move(exact->values)};
  if (exact->policy == nullptr) return answer;
  answer.choices = exact->policy->table().choices;
  for (std::vector<int>& stage : answer.choices.stages) {
    for (int& choice : stage) {
      if (choice != ActionTable::kNone)
        choice = exact->policy->table().joint_actions[choice][0];
    }
  }
  return answer;
}

// The copies' rewards are summed already, so only the model can tell what may
// have cancelled in them.
absl::StatusOr<CountAnswer> SolveCounts(const Model& model, Project project,
                                        double work_limit) {
  WCDP_ASSIGN_OR_RETURN(
      CountAnswer answer,
      model.criterion() == Criterion::kAverage
          ? SolveAverage(model, std::move(project))
          : SolveTotal(model, std::move(project), work_limit));
  if (const double error = CancellationError(model, answer.value); error > 0)
    return NotExact(answer.value, error);
  return answer;
}

ActionTable TableOfSplits(const Classes& classes,
                          absl::Span<const int> first_action,
                          absl::Span<const CountMdp::Split> splits,
                          ByNode<std::vector<int>> choices) {
  ActionTable table{.choices = std::move(choices)};
  JointActionNumbers numbers(&table);
  for (const Node node : classes.model().Nodes(table.choices.size())) {
    for (int x = 0; x + 1 < first_action.size(); ++x) {
      int& choice = table.choices.at(node)[x];
      if (choice == ActionTable::kNone) continue;
      std::vector<int> listed;
      for (const auto& [k, action, copies] : splits[first_action[x] + choice])
        listed.insert(listed.end(), copies,
                      classes.project(k).stage(node).listed[action]);
      choice = numbers.Of(listed);
    }
  }
  return table;
}

std::shared_ptr<const ExactValue> ByJointState(const CountTablePolicy& policy,
                                               const CountAnswer& answer) {
  const Classes& classes = policy.classes();
  const Model& model = classes.model();
  if (model.criterion() != Criterion::kAverage ||
      CountJointStates(model, Group::Whole(model)) * model.num_signals() >
          kMostExpandedStates)
    return nullptr;
  const JointSpace space(model, Group::Whole(model));
  const CountSpace counts(classes);
  ExactValue exact{{answer.value}};
  ActionTable table;
  std::vector<int> states(model.num_copies()), actions(states.size());
  for (const Node node : model.Nodes(model.num_signals())) {
    std::vector<double>& values = exact.values.stages.emplace_back();
    std::vector<int>& choices = table.choices.stages.emplace_back();
    for (int x = 0; x < space.size(); ++x) {
      for (int c = 0; c < states.size(); ++c) states[c] = space.StateOf(x, c);
      values.push_back(
          answer.values[node][counts.Number(classes.Count(states))]);
      const bool lives =
          policy.Choose(node, states, absl::MakeSpan(actions)).ok();
      choices.push_back(lives ? static_cast<int>(table.joint_actions.size())
                              : ActionTable::kNone);
      if (!lives) continue;
      for (int c = 0; c < states.size(); ++c)
        actions[c] = model.copy(c).stage(node).listed[actions[c]];
      table.joint_actions.push_back(actions);
    }
  }
  exact.policy = std::make_shared<TablePolicy>(model, std::move(table));
  return std::make_shared<ExactValue>(std::move(exact));
}

// For classes that are Apart.
CountPolicy::Counter CounterOf(const Classes& classes,
                               const MarkovPolicy& policy) {
  return [&](Node node, absl::Span<const int> counts,
             absl::Span<int> taken) -> absl::Status {
    std::vector<int> states(classes.size()), actions(classes.size());
    for (int c = 0; c < states.size(); ++c) {
      while (counts[classes.first_cell(c) + states[c]] == 0) ++states[c];
    }
    WCDP_RETURN_IF_ERROR(policy.Choose(node, states, absl::MakeSpan(actions)));
    for (int c = 0; c < states.size(); ++c)
      taken[classes.first_move(c) + actions[c]] = 1;
    return absl::OkStatus();
  };
}

}  // namespace

absl::StatusOr<CountOptimum> SolveByCounts(const Classes& classes,
                                           double work_limit) {
  const Model& model = classes.model();
  const bool average = model.criterion() == Criterion::kAverage;
  // Policy iteration takes some steps.
  if (average) WCDP_RETURN_IF_ERROR(CheckChainFits(classes, work_limit / 5));
  WCDP_ASSIGN_OR_RETURN(CountMdp mdp, MakeCountMdp(classes, work_limit));
  const std::vector<int> first_action = mdp.project.first_action;
  WCDP_ASSIGN_OR_RETURN(const CountAnswer answer,
                        SolveCounts(model, std::move(mdp.project), work_limit));
  if (std::isinf(answer.value))
    return CannotBeMet(model, "in every period by any policy");
  CountOptimum optimum{answer.value};
  if (answer.choices.stages.empty()) return optimum;
  optimum.policy = std::make_shared<CountTablePolicy>(
      classes,
      TableOfSplits(classes, first_action, mdp.splits, answer.choices));
  optimum.joint = ByJointState(*optimum.policy, answer);
  return optimum;
}

absl::StatusOr<double> ValueByCounts(const Model& model,
                                     const MarkovPolicy& policy,
                                     double work_limit) {
  if (model.horizon() || policy.stationary_from() != 0)
    return absl::ResourceExhaustedError("the policy may depend on the period");
  const CountPolicy* const counting = policy.AsCounts();
  if (counting == nullptr)
    WCDP_RETURN_IF_ERROR(
        CheckJointStates(model, Group::Whole(model), "sampling"));
  const Classes classes =
      counting != nullptr ? counting->classes() : Classes::Apart(model);
  const bool average = model.criterion() == Criterion::kAverage;
  if (average) WCDP_RETURN_IF_ERROR(CheckChainFits(classes, work_limit));
  WCDP_ASSIGN_OR_RETURN(
      CountMdp chain,
      MakeCountChain(classes,
                     counting != nullptr ? counting->StartCounting()
                                         : CounterOf(classes, policy),
                     work_limit));
  WCDP_ASSIGN_OR_RETURN(
      const CountAnswer answer,
      SolveCounts(model, std::move(chain.project), work_limit));
  return answer.value;
}

}  // namespace wcdp
