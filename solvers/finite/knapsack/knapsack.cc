#include "solvers/finite/knapsack/knapsack.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "absl/strings/str_join.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/finite/knapsack/integer_program.h"
#include "solvers/finite/knapsack/knapsack_search.h"
#include "solvers/finite/knapsack/marginal_search.h"
#include "solvers/finite/knapsack/proven_search.h"
#include "solvers/finite/knapsack/ranking.h"
#include "solvers/finite/knapsack/safe_usages.h"

namespace wcdp {
namespace {

constexpr double kMostQuickGridWork = 100000;
// Learning completes far fewer knapsacks than a simulation solves.
constexpr double kMostLearningGridWork = 20 * kMostQuickGridWork;
constexpr int kQuickNodes = 4000;
constexpr int kExactNodes = 400000;
constexpr int kQuickLpNodes = 2000;
constexpr int kExactLpNodes = 20000;

// ResourceExhausted if the search could not tell.
absl::StatusOr<bool> HasChoice(const Model& model, const Knapsack& knapsack,
                               Node node,
                               const std::vector<ChoiceSet>& options) {
  std::vector<int> actions(model.num_copies());
  return knapsack.Solve(node, options,
                        std::vector<double>(model.num_constraints()),
                        absl::MakeSpan(actions));
}

double Total(absl::Span<const ChoiceSet> options,
             absl::Span<const int> actions) {
  double total = 0;
  for (int c = 0; c < options.size(); ++c)
    total += options[c].scores[actions[c]];
  return total;
}

}  // namespace

Knapsack::Knapsack(const Model& model, Search search)
    : model_(model), search_(search), rankable_(IsRankable(model)) {
  if (!rankable_) grid_ = BudgetGrid::Exact(model);
  for (const Project& project : model.projects()) {
    const int most = project.MostActions();
    actions_ += static_cast<double>(project.copies) * most;
    joint_actions_ *= std::pow(most, project.copies);
  }
}

bool Knapsack::quick_is_exact() const {
  return can_complete() || model_.constraints().empty() ||
         joint_actions_ * model_.num_copies() < kQuickNodes;
}

double Knapsack::QuickWork() const {
  if (rankable_) return 8.0 * model_.num_copies();
  if (grid_ && (grid_->table_size() == 1 || can_complete()))
    return actions_ * (10 + 0.2 * grid_->table_size());
  return 100 * actions_;
}

double Knapsack::MostQuickWork() const {
  return MostSearchWork(model_, actions_, kQuickNodes) +
         (quick_is_exact() ? 0 : MostMarginWork(model_, actions_));
}

absl::StatusOr<bool> Knapsack::Solve(Node node,
                                     absl::Span<const ChoiceSet> options,
                                     absl::Span<const double> prices,
                                     absl::Span<int> actions) const {
  if (rankable_)
    return SolveByRanking(model_.constraints()[0], node, options, actions);
  if (grid_ && (grid_->table_size() == 1 || can_complete()))
    return grid_->Solve(node, options, actions);
  if (search_ == Search::kMarginal && !quick_is_exact() &&
      SolveAtMargin(node, options, prices, actions))
    return true;
  const SearchResult search =
      SearchKnapsack(model_, node, options, prices, kQuickNodes, actions);
  if (search.proven || search.found) return search.found;
  if (grid_) return grid_->Solve(node, options, actions);
  WCDP_ASSIGN_OR_RETURN(const bool found, FindByCbc(model_, node, options,
                                                    kQuickLpNodes, actions));
  if (found) return true;
  const AlikeCopies copies(options);
  WCDP_ASSIGN_OR_RETURN(
      const ProvenChoice choice,
      SearchWithProof(model_, node, copies.groups(),
                      {.most_nodes = kExactLpNodes, .any_will_do = true}));
  if (!choice.counts.empty()) copies.HandOut(choice.counts, actions);
  return IsFeasible(choice, node);
}

bool Knapsack::SolveAtMargin(Node node, absl::Span<const ChoiceSet> options,
                             absl::Span<const double> prices,
                             absl::Span<int> actions) const {
  const SearchResult search =
      SearchMargin(model_, node, options,
                   FindClearingPrices(model_, node, options, prices), actions);
  if (!search.found || search.proven || model_.num_constraints() == 1)
    return search.found;
  // A short list of plans cannot mend dozens of constraints at once as well as
  // a repair does one by one.
  std::vector<int> repaired(actions.size());
  if (SearchKnapsack(model_, node, options, prices, /*nodes=*/0,
                     absl::MakeSpan(repaired))
          .found &&
      Total(options, repaired) > Total(options, actions))
    std::ranges::copy(repaired, actions.begin());
  return true;
}

absl::StatusOr<double> Knapsack::Ceiling(Node node,
                                         absl::Span<const ChoiceSet> options,
                                         absl::Span<const double> prices,
                                         absl::Span<int> actions) const {
  SearchResult search{.proven = true};
  if (rankable_) {
    search.found =
        SolveByRanking(model_.constraints()[0], node, options, actions);
  } else if (grid_) {
    search.found = grid_->Solve(node, options, actions);
  } else {
    search =
        SearchKnapsack(model_, node, options, prices, kExactNodes, actions);
  }
  const double known = search.found ? Total(options, actions) : -HUGE_VAL;
  if (search.proven) return known;
  const AlikeCopies copies(options);
  WCDP_ASSIGN_OR_RETURN(
      const ProvenChoice choice,
      SearchWithProof(model_, node, copies.groups(),
                      {.most_nodes = kExactLpNodes, .known = known}));
  if (!search.found) WCDP_RETURN_IF_ERROR(IsFeasible(choice, node).status());
  if (!choice.counts.empty()) copies.HandOut(choice.counts, actions);
  return choice.ceiling;
}

bool Knapsack::can_complete() const {
  return rankable_ || GridWork() <= kMostQuickGridWork;
}

bool Knapsack::can_complete_to_learn() const {
  return rankable_ || GridWork() <= kMostLearningGridWork;
}

double Knapsack::GridWork() const {
  return grid_ ? grid_->table_size() * actions_ : HUGE_VAL;
}

void Knapsack::Complete(Node node, absl::Span<const ChoiceSet> options,
                        std::vector<std::vector<double>>* rest) const {
  rest->resize(options.size());
  if (rankable_)
    return CompleteByRanking(model_.constraints()[0], node, options, rest);
  grid_->Complete(node, options, rest);
}

void Knapsack::CompleteRoughly(Node node, absl::Span<const ChoiceSet> options,
                               absl::Span<const double> prices,
                               std::vector<std::vector<double>>* rest) const {
  if (can_complete_to_learn()) return Complete(node, options, rest);
  const Clearing clearing = FindClearingPrices(model_, node, options, prices);
  rest->resize(options.size());
  for (int c = 0; c < options.size(); ++c) {
    const Stage& stage = *options[c].stage;
    (*rest)[c].resize(stage.reward.size());
    for (int a = 0; a < stage.reward.size(); ++a)
      (*rest)[c][a] = -Dot(clearing.prices, stage.Usage(a));
  }
}

absl::Status CheckAlwaysFeasible(const Knapsack& knapsack) {
  WCDP_ASSIGN_OR_RETURN(const bool safe, knapsack.IsSurelyAlwaysFeasible());
  if (safe) return absl::OkStatus();
  return absl::FailedPreconditionError(
      "needs a feasible action in every joint state, and some may have none");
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

absl::StatusOr<bool> HasFeasibleStart(const Knapsack& knapsack) {
  const Model& model = knapsack.model();
  int most_actions = 0;
  for (const Project& project : model.projects())
    most_actions = std::max(most_actions, project.num_actions());
  const std::vector<double> zeros(most_actions);
  std::vector<ChoiceSet> options(model.num_copies());
  absl::Status doubt;
  for (const auto [node, chance] : model.signal().Starts()) {
    for (int c = 0; c < model.num_copies(); ++c) {
      const Project& project = model.copy(c);
      options[c] = ChoiceSet::InState(project, node, project.initial_state,
                                      zeros.data());
    }
    const absl::StatusOr<bool> found =
        HasChoice(model, knapsack, node, options);
    if (found.ok() && !*found) return false;
    doubt.Update(found.status());
  }
  WCDP_RETURN_IF_ERROR(doubt);
  return true;
}

absl::Status CheckFeasibleStart(const Model& model, const Knapsack& knapsack) {
  // Bounds hold either way, so doubt is no reason to stop.
  if (HasFeasibleStart(knapsack).value_or(true)) return absl::OkStatus();
  return CannotBeMet(model, "by any actions in the initial state");
}

absl::StatusOr<bool> Knapsack::IsSurelyAlwaysFeasible() const {
  const std::lock_guard<std::mutex> lock(mutex_);
  if (!safe_) {
    const absl::StatusOr<bool> safe = HasSafeChoices();
    if (IsOverdue(safe.status())) return safe.status();
    safe_ = safe.value_or(false);
  }
  return *safe_;
}

absl::StatusOr<bool> Knapsack::HasSafeChoices() const {
  for (const Node node : model_.Nodes(model_.num_stages())) {
    if (rankable_) {
      if (!RankingIsAlwaysFeasible(model_, node)) return false;
      continue;
    }
    std::vector<Stage> safe(model_.num_projects());
    std::vector<ChoiceSet> options;
    for (int n = 0; n < model_.num_projects(); ++n) {
      const Project& project = model_.projects()[n];
      safe[n] = SafeUsages(model_, project, node);
      if (safe[n].reward.empty()) return false;
      options.insert(options.end(), project.copies,
                     {&safe[n], safe[n].reward.data(), 0,
                      static_cast<int>(safe[n].reward.size())});
    }
    WCDP_ASSIGN_OR_RETURN(const bool feasible,
                          HasChoice(model_, *this, node, options));
    if (!feasible) return false;
  }
  return true;
}

}  // namespace wcdp
