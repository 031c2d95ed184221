#include "solvers/finite/knapsack/knapsack.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "absl/strings/str_join.h"
#include "models/common/status_macros.h"
#include "solvers/common/linear_program.h"
#include "solvers/finite/knapsack/knapsack_search.h"
#include "solvers/finite/knapsack/ranking.h"

namespace wcdp {
namespace {

constexpr double kMostQuickGridWork = 100000;
constexpr int kQuickNodes = 4000;
constexpr int kExactNodes = 400000;

// Whether `usage` can stand in for `other` in any feasible joint action.
bool Matches(const Model& model, absl::Span<const double> usage,
             absl::Span<const double> other) {
  for (int l = 0; l < model.num_constraints(); ++l) {
    const Constraint& constraint = model.constraints()[l];
    if (usage[l] > other[l] ? constraint.has_ceiling()
                            : usage[l] < other[l] && constraint.has_floor())
      return false;
  }
  return true;
}

// Of a project's first actions, the usages that every state can match.
Stage SafeUsages(const Model& model, const Project& project, int period) {
  constexpr int kMostCandidates = 64;
  const Stage& stage = project.stage(period);
  Stage safe{.num_constraints = stage.num_constraints};
  for (int candidate = 0;
       candidate < std::min(project.num_actions(), kMostCandidates);
       ++candidate) {
    const auto usage = stage.Usage(candidate);
    bool matched = true;
    for (int x = 0; matched && x < project.num_states(); ++x) {
      matched = false;
      for (int a = project.first_action[x]; a < project.first_action[x + 1];
           ++a) {
        matched = matched || Matches(model, stage.Usage(a), usage);
      }
    }
    if (!matched) continue;
    safe.reward.push_back(0);
    safe.usage.insert(safe.usage.end(), usage.begin(), usage.end());
  }
  return safe;
}

absl::StatusOr<bool> HasChoice(const Model& model, const Knapsack& knapsack,
                               int period,
                               const std::vector<Options>& options) {
  std::vector<int> actions(model.num_units());
  return knapsack.Solve(period, options,
                        std::vector<double>(model.num_constraints()),
                        Knapsack::Effort::kQuick, absl::MakeSpan(actions));
}

}  // namespace

Knapsack::Knapsack(const Model& model)
    : model_(model), rankable_(IsRankable(model)) {
  if (!rankable_) grid_ = BudgetGrid::Create(model);
  for (const Project& project : model.projects()) {
    const int most = project.MostActions();
    actions_ += static_cast<double>(project.copies) * most;
    joint_actions_ *= std::pow(most, project.copies);
  }
}

bool Knapsack::quick_is_exact() const {
  return can_complete() || model_.constraints().empty() ||
         joint_actions_ * model_.num_units() < kQuickNodes;
}

absl::StatusOr<bool> Knapsack::Solve(int period,
                                     absl::Span<const Options> options,
                                     absl::Span<const double> prices,
                                     Effort effort,
                                     absl::Span<int> actions) const {
  if (rankable_)
    return SolveByRanking(model_.constraints()[0], period, options, actions);
  const bool quick = effort == Effort::kQuick;
  if (grid_ && (!quick || grid_->cells() == 1 || can_complete())) {
    return grid_->Solve(period, options, actions);
  }
  const SearchResult search =
      SearchKnapsack(model_, period, options, prices,
                     quick ? kQuickNodes : kExactNodes, actions);
  if (search.proven || (quick && search.found)) return search.found;
  if (grid_) return grid_->Solve(period, options, actions);
  return SolveByCbc(period, options, actions);
}

bool Knapsack::can_complete() const {
  return rankable_ ||
         (grid_ && grid_->cells() * actions_ <= kMostQuickGridWork);
}

void Knapsack::Complete(int period, absl::Span<const Options> options,
                        std::vector<std::vector<double>>* rest) const {
  rest->resize(options.size());
  if (rankable_)
    return CompleteByRanking(model_.constraints()[0], period, options, rest);
  grid_->Complete(period, options, rest);
}

absl::StatusOr<bool> Knapsack::SolveByCbc(int period,
                                          absl::Span<const Options> options,
                                          absl::Span<int> actions) const {
  LinearProgram program;
  std::vector<std::vector<LinearProgram::Term>> budgets(
      model_.num_constraints());
  for (const Options& unit : options) {
    std::vector<LinearProgram::Term> pick_one;
    for (int a = unit.begin; a < unit.end; ++a) {
      const int column = program.AddColumn(0, 1, unit.scores[a]);
      pick_one.push_back({column, 1});
      for (int l = 0; l < budgets.size(); ++l) {
        budgets[l].push_back(
            {column, unit.stage->Usage(a)[l] / model_.constraints()[l].scale});
      }
    }
    program.AddRow(1, 1, std::move(pick_one));
  }
  for (int l = 0; l < budgets.size(); ++l) {
    const Constraint& constraint = model_.constraints()[l];
    program.AddRow(constraint.Floor(period) / constraint.scale,
                   constraint.Ceiling(period) / constraint.scale,
                   std::move(budgets[l]));
  }
  const absl::Status status = program.SolveInteger();
  if (absl::IsFailedPrecondition(status)) return false;
  WCDP_RETURN_IF_ERROR(status);
  int column = 0;
  for (int u = 0; u < options.size(); ++u) {
    for (int a = options[u].begin; a < options[u].end; ++a) {
      if (program.value(column++) > 0.5) actions[u] = a;
    }
  }
  return true;
}

absl::Status CannotBeMet(const Model& model, absl::string_view when) {
  std::vector<std::string> names;
  names.reserve(model.num_constraints());
  for (const Constraint& constraint : model.constraints()) {
    names.push_back(constraint.name.empty() ? absl::StrCat(names.size())
                                            : "'" + constraint.name + "'");
  }
  return BadInput("the constraints (", absl::StrJoin(names, ", "),
                  ") cannot be met ", when);
}

absl::Status CheckFeasibleStart(const Model& model, const Knapsack& knapsack) {
  std::vector<Options> options;
  options.reserve(model.num_units());
  for (int u = 0; u < model.num_units(); ++u) {
    const Project& project = model.unit(u);
    options.push_back(Options::InState(project, 0, project.initial_state,
                                       project.stage(0).reward.data()));
  }
  WCDP_ASSIGN_OR_RETURN(const bool feasible,
                        HasChoice(model, knapsack, 0, options));
  return feasible ? absl::OkStatus()
                  : CannotBeMet(model, "by any actions in the initial state");
}

absl::StatusOr<bool> Knapsack::IsSurelyAlwaysFeasible() const {
  absl::call_once(safety_known_, [this] { safe_ = HasSafeChoices(); });
  return safe_;
}

absl::StatusOr<bool> Knapsack::HasSafeChoices() const {
  for (int t = 0; t < model_.num_stages(); ++t) {
    std::vector<Stage> safe(model_.num_projects());
    std::vector<Options> options;
    for (int n = 0; n < model_.num_projects(); ++n) {
      const Project& project = model_.projects()[n];
      safe[n] = SafeUsages(model_, project, t);
      if (safe[n].reward.empty()) return false;
      options.insert(options.end(), project.copies,
                     {&safe[n], safe[n].reward.data(), 0,
                      static_cast<int>(safe[n].reward.size())});
    }
    WCDP_ASSIGN_OR_RETURN(const bool feasible,
                          HasChoice(model_, *this, t, options));
    if (!feasible) return false;
  }
  return true;
}

}  // namespace wcdp
