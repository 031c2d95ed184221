#include "solvers/finite/lagrangian/alp.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/linear_program.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/knapsack/usage_classes.h"
#include "solvers/finite/mdp/priced_project.h"

namespace wcdp {
namespace {

constexpr int kMostAlpRounds = 20000;
constexpr double kMostActions = 50000;
// Relative to the reward scale.
constexpr double kViolationTolerance = 1e-10;
// The LP sees no larger loss than this many times its scale. Raising a reward
// keeps a supersolution one, and keeps huge values out of the LP.
constexpr double kLargestLoss = 1e5;

// Finds the feasible joint action of greatest total score, over all states.
class Separator {
 public:
  Separator(const Model& model, const Knapsack& knapsack, Node node)
      : model_(model),
        knapsack_(knapsack),
        node_(node),
        choice_(model.num_copies()) {
    for (const Project& project : model.projects())
      classes_.emplace_back(project, node);
  }

  const UsageClasses& classes(int project) const { return classes_[project]; }
  // The class of each copy in the last solution.
  const std::vector<int>& choice() const { return choice_; }

  // No joint action has a greater residual.
  absl::StatusOr<double> Solve(const SeparablePenalty& penalty) {
    std::vector<std::vector<double>> scores(model_.num_projects());
    std::vector<ChoiceSet> options;
    const double scale = model_.reward_scale();
    std::vector<double> prices = penalty.multipliers[node_];
    for (double& price : prices) price /= scale;
    for (int n = 0; n < model_.num_projects(); ++n) {
      scores[n].assign(classes_[n].size, -kInfinity);
      for (int a = 0; a < classes_[n].class_of.size(); ++a) {
        double& score = scores[n][classes_[n].class_of[a]];
        score = std::max(score, penalty.residuals.Row(n, node_)[a] / scale);
      }
      options.insert(
          options.end(), model_.projects()[n].copies,
          {&classes_[n].usages, scores[n].data(), 0, classes_[n].size});
    }
    WCDP_ASSIGN_OR_RETURN(
        const double ceiling,
        knapsack_.Ceiling(node_, options, prices, absl::MakeSpan(choice_)));
    if (ceiling == -kInfinity)
      return CannotBeMet(
          model_, absl::StrCat("in any state in period ", node_.period()));
    return penalty.constant[node_] + scale * ceiling;
  }

 private:
  const Model& model_;
  const Knapsack& knapsack_;
  Node node_;
  std::vector<UsageClasses> classes_;
  std::vector<int> choice_;
};

// Each period has these columns: the constant, then for each project its values
// H and a ceiling on the residuals of each usage class. A generated row needs
// only the ceilings, which keeps it sparse. Copies share their columns. An
// infinite horizon is one period that follows itself. All is in scaled rewards.
class AlpProgram {
 public:
  AlpProgram(const Model& model, const std::vector<Separator>& separators,
             const AlpOptions& options, double scale)
      : model_(model),
        scale_(scale),
        ignores_unconnected_(options.weights == Weights::kInitialState &&
                             !options.LimitsErrors()),
        columns_(separators.size()) {
    // From the end, so that a row's next values are there.
    for (int t = periods() - 1; t >= 0; --t) {
      columns_.stages[t].constant = AddValue(kInfinity, t == 0 ? 1 : 0);
      for (int n = 0; n < model.num_projects(); ++n)
        AddProject(n, Node(t), separators[t].classes(n), options);
    }
    // Keeps the LP bounded until enough rows are in.
    lp_.AddRow(2 * std::max(LeastValue(model) / scale_,
                            -kLargestLoss * model.num_copies() *
                                model.EffectivePeriods()),
               kInfinity, objective_);
  }

  // Returns false if the row is already in.
  bool AddRow(Node node, const std::vector<int>& choice) {
    std::vector<int> columns(choice.size());
    for (int c = 0; c < choice.size(); ++c)
      columns[c] = columns_[node].ceilings[model_.project_of(c)] + choice[c];
    std::sort(columns.begin(), columns.end());
    std::vector<LinearProgram::Term> terms = {{columns_[node].constant, 1}};
    if (const Columns* next = After(node))
      terms.push_back({next->constant, -model_.discount()});
    for (const int column : columns) terms.push_back({column, -1});
    if (!rows_.insert(std::move(columns)).second) return false;
    lp_.AddRow(0, kInfinity, std::move(terms));
    return true;
  }

  absl::StatusOr<SeparableValue> Solve() {
    WCDP_RETURN_IF_ERROR(lp_.Solve());
    const int stages = model_.horizon().value_or(0) + 1;
    SeparableValue value{.constant = ByNode<double>(stages)};
    for (const Project& project : model_.projects())
      value.projects.emplace_back(stages,
                                  std::vector<double>(project.num_states()));
    for (int t = 0; t < periods(); ++t) {
      value.constant.stages[t] =
          scale_ * lp_.value(columns_.stages[t].constant);
      for (int n = 0; n < model_.num_projects(); ++n) {
        int column = columns_.stages[t].values[n];
        for (double& entry : value.projects[n].stages[t])
          entry = scale_ * lp_.value(column++);
      }
    }
    for (int n = 0; ignores_unconnected_ && n < model_.num_projects(); ++n)
      RaiseUnconnected(model_.projects()[n], &value.projects[n]);
    return value;
  }

  // Whether the solution depends on a loss that was cut down.
  bool MissesALoss() const {
    return std::any_of(softened_.begin(), softened_.end(),
                       [&](int row) { return lp_.dual(row) != 0; });
  }

 private:
  // Of one period; by project, the first of each kind.
  struct Columns {
    int constant;
    std::vector<int> values, ceilings;
  };

  int periods() const { return columns_.size(); }
  // Null at the horizon.
  const Columns* After(Node node) const {
    if (!model_.horizon()) return &columns_[node];
    return node.period() + 1 < periods() ? &columns_.stages[node.period() + 1]
                                         : nullptr;
  }

  void RaiseUnconnected(const Project& project,
                        ByNode<std::vector<double>>* values) const {
    double most = 0;
    for (const Stage& stage : project.stages) {
      for (int x = 0; x < project.num_states(); ++x) {
        if (project.connected[x]) continue;
        for (const int a : project.Actions(x))
          most = std::max(most, stage.reward[a]);
      }
    }
    for (int t = 0; t < periods(); ++t) {
      // Twice what is needed, to outweigh rounding.
      const double raise = model_.horizon()
                               ? 2 * most * (periods() - t)
                               : 2 * most / (1 - model_.discount());
      for (int x = 0; x < project.num_states(); ++x) {
        if (!project.connected[x]) values->stages[t][x] += raise;
      }
    }
  }

  int AddValue(double reach, double weight) {
    objective_.push_back({lp_.AddColumn(-reach, reach, -weight), weight});
    return objective_.back().column;
  }

  void AddProject(int n, Node node, const UsageClasses& classes,
                  const AlpOptions& options) {
    const Project& project = model_.projects()[n];
    // A constant can move freely between a project and the whole, unless errors
    // are limited. Left free, it drifts so far that rounding shows.
    const bool anchored = !options.LimitsErrors();
    const std::vector<double> weights =
        StartDistribution(project, options.weights);
    int ceilings = 0;
    for (int x = 0; x < project.num_states(); ++x)
      ceilings =
          1 + AddValue(anchored && x == project.initial_state ? 0 : kInfinity,
                       node == kFirstNode ? project.copies * weights[x] : 0);
    const int values = ceilings - project.num_states();
    for (int k = 0; k < classes.size; ++k) {
      lp_.AddColumn(
          -kInfinity,
          options.error_above ? *options.error_above / scale_ : kInfinity, 0);
    }
    columns_.at(node).values.push_back(values);
    columns_.at(node).ceilings.push_back(ceilings);

    const Stage& stage = project.stage(node);
    const Columns* const next = After(node);
    for (int x = 0; x < project.num_states(); ++x) {
      for (const int a : project.Actions(x)) {
        // The residual, less the reward.
        std::vector<LinearProgram::Term> terms = {{values + x, -1}};
        for (int k = stage.first_next[a];
             next != nullptr && k < stage.first_next[a + 1]; ++k) {
          terms.push_back({next->values[n] + stage.next_state[k],
                           model_.discount() * stage.probability[k]});
        }
        if (options.error_below) {
          lp_.AddRow((-*options.error_below - stage.reward[a]) / scale_,
                     kInfinity, terms);
        }
        terms.push_back({ceilings + classes.class_of[a], -1});
        const double loss = ignores_unconnected_ && !project.connected[x]
                                ? 0
                                : -stage.reward[a] / scale_;
        const int row = lp_.AddRow(-kInfinity, std::min(loss, kLargestLoss),
                                   std::move(terms));
        if (loss > kLargestLoss && project.usable[a]) softened_.push_back(row);
      }
    }
  }

  const Model& model_;
  const double scale_;
  // A state that nothing leads to can have as high a value as it needs, at no
  // cost. So the LP takes its rewards for 0, and its value is raised
  // afterwards.
  const bool ignores_unconnected_;
  LinearProgram lp_;
  ByNode<Columns> columns_;
  std::vector<int> softened_;
  std::vector<LinearProgram::Term> objective_;
  std::set<std::vector<int>> rows_;
};

// Gives the value the least constants that make it a supersolution, whatever
// the LP's error. Returns whether that showed the program a row that it lacked.
absl::StatusOr<bool> Separate(const Model& model,
                              std::vector<Separator>* separators,
                              SeparableValue* value, AlpProgram* program) {
  const SeparablePenalty penalty(
      model, *value,
      Multipliers(1, std::vector<double>(model.num_constraints())), false);
  bool violated = false;
  double raise = 0;
  for (int t = static_cast<int>(separators->size()) - 1; t >= 0; --t) {
    Separator& separator = (*separators)[t];
    WCDP_ASSIGN_OR_RETURN(const double violation, separator.Solve(penalty));
    if (violation > kViolationTolerance * model.reward_scale() &&
        program->AddRow(Node(t), separator.choice()))
      violated = true;
    raise = model.horizon() ? violation + model.discount() * raise
                            : violation / (1 - model.discount());
    value->constant.stages[t] += raise;
  }
  return violated;
}

// Adds rows until none is violated. Every round's solution gives a bound, so at
// a limit the last one stands.
absl::StatusOr<Alp> GenerateRows(const Model& model, const AlpOptions& options,
                                 double work_limit,
                                 std::vector<Separator>* separators,
                                 AlpProgram* program) {
  const Limits limits;
  std::optional<Alp> last;
  const auto stop = [&](const absl::Status& status) -> absl::StatusOr<Alp> {
    if (!last || !IsOverdue(status)) return status;
    return Alp{std::move(last->value), TIME_LIMIT};
  };
  for (int round = 1;; ++round) {
    absl::StatusOr<SeparableValue> value = program->Solve();
    if (absl::IsFailedPrecondition(value.status()) && options.LimitsErrors()) {
      return BadInput(
          "no separable function keeps every Bellman error within "
          "bellman_error_below and bellman_error_above");
    }
    if (IsOverdue(value.status())) return stop(value.status());
    if (!value.ok())
      return absl::FailedPreconditionError(
          absl::StrCat("the numbers are too far apart for CLP (",
                       value.status().message(), "); use lagrangian"));
    const absl::StatusOr<bool> violated =
        Separate(model, separators, &*value, program);
    if (!violated.ok()) return stop(violated.status());
    last = Alp{*std::move(value), *violated ? ITERATION_LIMIT : CONVERGED};
    if (!*violated || round == kMostAlpRounds || limits.work() > work_limit)
      return *std::move(last);
    if (TimeIsUp()) return Alp{std::move(last->value), TIME_LIMIT};
  }
}

}  // namespace

absl::StatusOr<double> GreatestResidual(const Model& model,
                                        const Knapsack& knapsack,
                                        const SeparablePenalty& penalty,
                                        Node node) {
  return Separator(model, knapsack, node).Solve(penalty);
}

absl::StatusOr<Alp> SolveAlp(const Model& model, const Knapsack& knapsack,
                             const AlpOptions& options, double work_limit) {
  // It is asked for as a penalty too, past the table of methods.
  if (model.has_signal() || model.carries_over())
    return absl::FailedPreconditionError(absl::StrCat(
        "the ALP does not take ",
        model.has_signal() ? "a signal" : "a budget that carries over"));
  const int periods = model.horizon().value_or(1);
  const double actions = CountActions(model, /*with_copies=*/false) * periods;
  WCDP_RETURN_IF_ERROR(CheckSize(
      actions, kMostActions,
      model.horizon() ? "actions over all periods" : "actions", "lagrangian"));
  std::vector<Separator> separators;
  separators.reserve(periods);
  double classes = 0;
  for (int t = 0; t < periods; ++t) {
    const Separator& separator =
        separators.emplace_back(model, knapsack, Node(t));
    for (int n = 0; n < model.num_projects(); ++n)
      classes += separator.classes(n).size;
  }
  // Rounds grow with a period's classes. Each solves the LP again, and a
  // knapsack for each period.
  const double knapsack_work =
      knapsack.quick_is_exact() ? 1e3 * model.num_copies() : 1e8;
  WCDP_RETURN_IF_ERROR(CheckWork(
      10 * classes * (20 * actions * classes / periods + knapsack_work),
      work_limit, "lagrangian"));

  AlpProgram program(model, separators, options, model.reward_scale());
  WCDP_ASSIGN_OR_RETURN(
      Alp alp, GenerateRows(model, options, work_limit, &separators, &program));
  if (alp.stop_reason == CONVERGED && program.MissesALoss()) {
    AlpProgram coarse(model, separators, options,
                      -2 * model.least_reward() / kLargestLoss);
    absl::StatusOr<Alp> other =
        GenerateRows(model, options, work_limit, &separators, &coarse);
    if (other.ok() &&
        other->value.SafeBound(model) < alp.value.SafeBound(model))
      alp = *std::move(other);
  }
  if (alp.value.SafeBound(model) < 1.5 * LeastValue(model))
    return CannotBeMet(model, "in every period by any policy");
  return alp;
}

}  // namespace wcdp
