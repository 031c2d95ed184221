#include "solvers/finite/alp.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/linear_program.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/lagrangian/priced_project.h"

namespace wcdp {
namespace {

constexpr int kMostGeneratedRows = 20000;
constexpr double kMostActions = 50000;
// Relative to the reward scale.
constexpr double kViolationTolerance = 1e-10;
// The LP sees no larger loss than this many times its scale. Raising a reward
// keeps a supersolution one, and keeps huge values out of the LP.
constexpr double kLargestLoss = 1e5;

// The budgets cannot tell apart a project's actions of equal usage, whatever
// their states, so only the greatest residual in each such class matters.
struct UsageClasses {
  UsageClasses(const Project& project, int period) {
    const Stage& stage = project.stage(period);
    usages.num_constraints = stage.num_constraints;
    std::map<std::vector<double>, int> numbers;
    for (int a = 0; a < project.num_actions(); ++a) {
      const auto usage = stage.Usage(a);
      const auto [entry, added] = numbers.emplace(
          std::vector<double>(usage.begin(), usage.end()), numbers.size());
      class_of.push_back(entry->second);
      if (added)
        usages.usage.insert(usages.usage.end(), usage.begin(), usage.end());
    }
    size = static_cast<int>(numbers.size());
  }

  Stage usages;
  std::vector<int> class_of;
  int size;
};

// Finds the feasible joint action of greatest total score, over all states.
class Separator {
 public:
  Separator(const Model& model, const Knapsack& knapsack, int period)
      : model_(model),
        knapsack_(knapsack),
        period_(period),
        choice_(model.num_copies()) {
    for (const Project& project : model.projects())
      classes_.emplace_back(project, period);
  }

  const UsageClasses& classes(int project) const { return classes_[project]; }
  // The class of each copy in the last solution.
  const std::vector<int>& choice() const { return choice_; }

  absl::StatusOr<double> Solve(const Penalty& penalty) {
    std::vector<std::vector<double>> scores(model_.num_projects());
    std::vector<Options> options;
    const double scale = model_.reward_scale();
    std::vector<double> prices = penalty.multipliers[period_];
    for (double& price : prices) price /= scale;
    for (int n = 0; n < model_.num_projects(); ++n) {
      scores[n].assign(classes_[n].size, -kInfinity);
      for (int a = 0; a < classes_[n].class_of.size(); ++a) {
        double& score = scores[n][classes_[n].class_of[a]];
        score = std::max(score, penalty.residuals.Row(n, period_)[a] / scale);
      }
      options.insert(
          options.end(), model_.projects()[n].copies,
          {&classes_[n].usages, scores[n].data(), 0, classes_[n].size});
    }
    WCDP_ASSIGN_OR_RETURN(
        const bool feasible,
        knapsack_.Solve(period_, options, prices, Knapsack::Effort::kExact,
                        absl::MakeSpan(choice_)));
    if (!feasible)
      return CannotBeMet(model_,
                         absl::StrCat("in any state in period ", period_));
    double total = penalty.constant[period_];
    for (int c = 0; c < model_.num_copies(); ++c)
      total += scale * options[c].scores[choice_[c]];
    return total;
  }

 private:
  const Model& model_;
  const Knapsack& knapsack_;
  int period_;
  std::vector<UsageClasses> classes_;
  std::vector<int> choice_;
};

// Columns are the constant, then for each project its values H and a ceiling on
// the residuals of each usage class. A generated row needs only the ceilings,
// which keeps it sparse. Copies share their columns. All is in scaled rewards.
class AlpProgram {
 public:
  AlpProgram(const Model& model, const Separator& separator,
             const AlpOptions& options, double scale)
      : model_(model),
        scale_(scale),
        ignores_unconnected_(options.weights == Weights::kInitialState &&
                             !options.LimitsErrors()) {
    objective_.push_back({lp_.AddColumn(-kInfinity, kInfinity, -1), 1});
    for (int n = 0; n < model.num_projects(); ++n)
      AddProject(model.projects()[n], separator.classes(n), options);
    // Keeps the LP bounded until enough rows are in.
    lp_.AddRow(2 * std::max(LeastValue(model) / scale_,
                            -kLargestLoss * model.num_copies() *
                                model.EffectivePeriods()),
               kInfinity, objective_);
  }

  // Returns false if the row is already in.
  bool AddRow(const std::vector<int>& choice) {
    std::vector<int> columns(choice.size());
    for (int c = 0; c < choice.size(); ++c)
      columns[c] = first_ceiling_[model_.project_of(c)] + choice[c];
    std::sort(columns.begin(), columns.end());
    std::vector<LinearProgram::Term> terms = {{0, 1 - model_.discount()}};
    for (const int column : columns) terms.push_back({column, -1});
    if (!rows_.insert(std::move(columns)).second) return false;
    lp_.AddRow(0, kInfinity, std::move(terms));
    return true;
  }

  absl::StatusOr<SeparableValue> Solve() {
    WCDP_RETURN_IF_ERROR(lp_.Solve());
    SeparableValue value = SeparableValue::Zero(model_);
    value.constant.stages[0] = scale_ * lp_.value(0);
    for (int n = 0; n < model_.num_projects(); ++n) {
      int column = first_value_[n];
      for (double& entry : value.projects[n].stages[0])
        entry = scale_ * lp_.value(column++);
      if (ignores_unconnected_)
        RaiseUnconnected(model_.projects()[n], &value.projects[n].stages[0]);
    }
    return value;
  }

  // Whether the solution depends on a loss that was cut down.
  bool MissesALoss() const {
    return std::any_of(softened_.begin(), softened_.end(),
                       [&](int row) { return lp_.dual(row) != 0; });
  }

 private:
  void RaiseUnconnected(const Project& project,
                        std::vector<double>* values) const {
    double most = 0;
    for (int x = 0; x < project.num_states(); ++x) {
      for (int a = project.first_action[x];
           !project.connected[x] && a < project.first_action[x + 1]; ++a)
        most = std::max(most, project.stages[0].reward[a]);
    }
    // Twice what is needed, to outweigh rounding.
    for (int x = 0; x < project.num_states(); ++x) {
      if (!project.connected[x])
        (*values)[x] += 2 * most / (1 - model_.discount());
    }
  }

  void AddProject(const Project& project, const UsageClasses& classes,
                  const AlpOptions& options) {
    const int values = next_column_;
    // A constant can move freely between a project and the whole, unless errors
    // are limited. Left free, it drifts so far that rounding shows.
    const bool anchored = !options.LimitsErrors();
    const std::vector<double> weights =
        StartDistribution(project, options.weights);
    for (int x = 0; x < project.num_states(); ++x) {
      const double reach =
          anchored && x == project.initial_state ? 0 : kInfinity;
      const double weight = project.copies * weights[x];
      objective_.push_back({lp_.AddColumn(-reach, reach, -weight), weight});
    }
    const int ceilings = values + project.num_states();
    for (int k = 0; k < classes.size; ++k) {
      lp_.AddColumn(
          -kInfinity,
          options.error_above ? *options.error_above / scale_ : kInfinity, 0);
    }
    next_column_ = ceilings + classes.size;
    first_value_.push_back(values);
    first_ceiling_.push_back(ceilings);

    const Stage& stage = project.stages[0];
    for (int x = 0; x < project.num_states(); ++x) {
      for (int a = project.first_action[x]; a < project.first_action[x + 1];
           ++a) {
        // The residual, less the reward.
        std::vector<LinearProgram::Term> terms = {{values + x, -1}};
        for (int k = stage.first_next[a]; k < stage.first_next[a + 1]; ++k) {
          terms.push_back({values + stage.next_state[k],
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
  int next_column_ = 1;
  std::vector<int> first_value_, first_ceiling_, softened_;
  std::vector<LinearProgram::Term> objective_;
  std::set<std::vector<int>> rows_;
};

// Adds rows until none is violated. Every round's solution gives a bound, so at
// a limit the last one stands.
absl::StatusOr<Alp> GenerateRows(const Model& model, const AlpOptions& options,
                                 Separator* separator, AlpProgram* program) {
  const Multipliers no_prices(1, std::vector<double>(model.num_constraints()));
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
    const absl::StatusOr<double> violation =
        separator->Solve(Penalty(model, *value, no_prices, false));
    if (!violation.ok()) return stop(violation.status());
    const bool violated =
        *violation > kViolationTolerance * model.reward_scale() &&
        program->AddRow(separator->choice());
    // The least constant that makes a supersolution, whatever the LP's error.
    value->constant.stages[0] += *violation / (1 - model.discount());
    last = Alp{*std::move(value), violated ? ITERATION_LIMIT : CONVERGED};
    if (!violated || round == kMostGeneratedRows) return *std::move(last);
    if (TimeIsUp()) return Alp{std::move(last->value), TIME_LIMIT};
  }
}

}  // namespace

absl::StatusOr<double> GreatestResidual(const Model& model,
                                        const Knapsack& knapsack,
                                        const Penalty& penalty, int period) {
  return Separator(model, knapsack, period).Solve(penalty);
}

absl::StatusOr<Alp> SolveAlp(const Model& model, const Knapsack& knapsack,
                             const AlpOptions& options, double work_limit) {
  if (model.horizon())
    return absl::FailedPreconditionError(
        "the ALP needs an infinite horizon; use lagrangian");
  const double actions = CountActions(model, /*with_copies=*/false);
  WCDP_RETURN_IF_ERROR(
      CheckSize(actions, kMostActions, "actions", "lagrangian"));
  Separator separator(model, knapsack, 0);
  double classes = 0;
  for (int n = 0; n < model.num_projects(); ++n)
    classes += separator.classes(n).size;
  // Rounds grow with the classes, and each solves the LP and a knapsack again.
  const double knapsack_work =
      knapsack.quick_is_exact() ? 1e3 * model.num_copies() : 1e8;
  WCDP_RETURN_IF_ERROR(
      CheckWork(10 * classes * (20 * actions * classes + knapsack_work),
                work_limit, "lagrangian"));

  AlpProgram program(model, separator, options, model.reward_scale());
  WCDP_ASSIGN_OR_RETURN(Alp alp,
                        GenerateRows(model, options, &separator, &program));
  if (alp.stop_reason == CONVERGED && program.MissesALoss()) {
    AlpProgram coarse(model, separator, options,
                      -2 * model.least_reward() / kLargestLoss);
    absl::StatusOr<Alp> other =
        GenerateRows(model, options, &separator, &coarse);
    if (other.ok() &&
        other->value.SafeBound(model) < alp.value.SafeBound(model))
      alp = *std::move(other);
  }
  if (alp.value.SafeBound(model) < 1.5 * LeastValue(model))
    return CannotBeMet(model, "in every period by any policy");
  return alp;
}

}  // namespace wcdp
