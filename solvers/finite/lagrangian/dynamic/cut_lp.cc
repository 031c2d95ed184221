#include "solvers/finite/lagrangian/dynamic/cut_lp.h"

#include <algorithm>
#include <limits>
#include <map>
#include <utility>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/linear_program.h"

namespace wcdp {
namespace {

// To set CLP up, and for each call of it, however small the LP.
constexpr double kCutLpWork = 1e5;
constexpr double kCutSolveWork = 5e4;
// Any duals give a valid cut, so the search for cuts that bind may stop early.
constexpr int kMostCutSolves = 30;
// In ordinary rewards.
constexpr double kCutTolerance = 1e-4;

// Each cell's copies start on a *base* move, which is a guess at the best, and
// a column moves some of them to another. The simplex then starts near its
// optimum. Few cuts bind, so their rows are added only once they are broken.
class CutLp {
 public:
  CutLp(const Classes& classes, const ValueCuts& cuts, Node node,
        absl::Span<const double> counts)
      : classes_(classes),
        model_(classes.model()),
        cuts_(cuts),
        node_(node),
        scale_(model_.reward_scale()),
        base_(classes.moves()) {
    CountWork(kCutLpWork);
    LaterValue guess(classes);
    if (node.period() + 1 != model_.horizon()) {
      for (const auto [next, chance] : model_.Successors(node)) {
        next_.push_back({next, model_.discount() * chance});
        guess.Add(model_, cuts.by_node[next][cuts.Lowest(model_, next, counts)],
                  next_.back().weight);
      }
    }
    AddMoves(counts,
             PricedMoves(
                 classes, node, guess,
                 cuts.by_node[node][cuts.Lowest(model_, node, counts)].prices));
    AddBudgets();
    base_counts_ = MeanCountsAfter(classes, node, base_);
    for (Next& next : next_) {
      const int lowest = cuts.Lowest(model_, next.node, base_counts_);
      next.origin =
          cuts.by_node[next.node][lowest].At(model_, next.node, base_counts_);
      next.column = lp_.AddColumn(-kInfinity, kInfinity, next.weight);
      AddCutRow(lowest, &next);
    }
  }

  absl::StatusOr<CutPlan> Solve() {
    CutPlan plan{.later = LaterValue(classes_)};
    for (int solves = 1;; ++solves) {
      CountWork(kCutSolveWork);
      WCDP_RETURN_IF_ERROR(lp_.Solve());
      ReadPrimal(&plan);
      if (solves == kMostCutSolves || !AddBrokenCuts(plan)) break;
    }
    ReadDuals(&plan);
    return plan;
  }

 private:
  // A column, for the copies of a class that take `action` in place of `base`.
  struct Switch {
    int k, action, base;
  };
  struct Next {
    Node node;
    double weight;
    // Its value is `origin` plus this column's, in ordinary rewards.
    int column = 0;
    double origin = 0;
    // By row: the cut's place.
    std::map<int, int> rows;
  };

  void AddMoves(absl::Span<const double> counts,
                const std::vector<double>& worth) {
    for (int k = 0; k < classes_.size(); ++k) {
      const Project& project = classes_.project(k);
      const Stage& stage = project.stage(node_);
      const auto own = worth.begin() + classes_.first_move(k);
      for (int x = 0; x < project.num_states(); ++x) {
        const double count = counts[classes_.first_cell(k) + x];
        if (count <= 0) continue;
        const int base = static_cast<int>(
            std::max_element(own + project.first_action[x],
                             own + project.first_action[x + 1]) -
            own);
        base_[classes_.first_move(k) + base] = count;
        std::vector<LinearProgram::Term> terms;
        for (const int a : project.Actions(x)) {
          if (a == base) continue;
          switches_.push_back({k, a, base});
          terms.push_back(
              {lp_.AddColumn(0, count,
                             (stage.reward[a] - stage.reward[base]) / scale_),
               1});
        }
        if (terms.size() > 1) lp_.AddRow(-kInfinity, count, std::move(terms));
      }
    }
  }

  void AddBudgets() {
    for (int l = 0; l < model_.num_constraints(); ++l) {
      const Constraint& constraint = model_.constraints()[l];
      double used = 0;
      for (int k = 0; k < classes_.size(); ++k) {
        const Stage& stage = classes_.project(k).stage(node_);
        for (int a = 0; a < stage.reward.size(); ++a)
          used += base_[classes_.first_move(k) + a] * stage.Usage(a)[l];
      }
      std::vector<LinearProgram::Term> terms;
      for (int column = 0; const auto& [k, action, base] : switches_) {
        const Stage& stage = classes_.project(k).stage(node_);
        terms.push_back(
            {column++, (stage.Usage(action)[l] - stage.Usage(base)[l]) /
                           constraint.scale});
      }
      if (constraint.carries_over())
        terms.push_back(
            {left_columns_.emplace_back(lp_.AddColumn(0, kInfinity, 0)), 1});
      budget_rows_.push_back(
          lp_.AddRow((constraint.Floor(node_) - used) / constraint.scale,
                     (constraint.Ceiling(node_) - used) / constraint.scale,
                     std::move(terms)));
    }
  }

  void AddCutRow(int place, Next* next) {
    const ValueCut& cut = cuts_.by_node[next->node][place];
    std::vector<LinearProgram::Term> terms;
    CountWork(100.0 * switches_.size());
    for (int column = 0; const auto& [k, action, base] : switches_) {
      const Stage& stage = classes_.project(k).stage(node_);
      const double* const values = &cut.values[classes_.first_cell(k)];
      terms.push_back({column++, (stage.Expect(base, values) -
                                  stage.Expect(action, values)) /
                                     scale_});
    }
    for (int i = 0; const int l : model_.carried())
      terms.push_back(
          {left_columns_[i++],
           -cut.prices[l] * model_.constraints()[l].scale / scale_});
    terms.push_back({next->column, 1});
    next->rows[lp_.AddRow(
        -kInfinity,
        (cut.At(model_, next->node, base_counts_) - next->origin) / scale_,
        std::move(terms))] = place;
  }

  bool AddBrokenCuts(const CutPlan& plan) {
    const std::vector<double> counts =
        MeanCountsAfter(classes_, node_, plan.taken);
    std::vector<std::pair<int, Next*>> broken;
    for (Next& next : next_) {
      const Node node = next.node.Carrying(plan.balances.data());
      const int lowest = cuts_.Lowest(model_, node, counts);
      const double value =
          (cuts_.by_node[node][lowest].At(model_, node, counts) - next.origin) /
          scale_;
      if (value < lp_.value(next.column) - kCutTolerance &&
          absl::c_none_of(
              next.rows, [&](const auto& row) { return row.second == lowest; }))
        broken.emplace_back(lowest, &next);
    }
    for (const auto& [place, next] : broken) AddCutRow(place, next);
    return !broken.empty();
  }

  void ReadPrimal(CutPlan* plan) const {
    plan->taken = base_;
    for (int column = 0; const auto& [k, action, base] : switches_) {
      const double moved = lp_.value(column++);
      plan->taken[classes_.first_move(k) + action] += moved;
      plan->taken[classes_.first_move(k) + base] -= moved;
    }
    plan->balances.clear();
    for (int i = 0; const int l : model_.carried())
      plan->balances.push_back(std::max(0.0, lp_.value(left_columns_[i++])) *
                               model_.constraints()[l].scale);
  }

  void ReadDuals(CutPlan* plan) const {
    for (int l = 0; l < model_.num_constraints(); ++l)
      plan->prices.push_back(lp_.dual(budget_rows_[l]) * scale_ /
                             model_.constraints()[l].scale);
    for (const Next& next : next_) {
      // The weights must be right even if the duals are not, as for a signal
      // too rare for the LP to see.
      const auto dual = [&](int row) {
        return std::max(lp_.dual(row), std::numeric_limits<double>::min());
      };
      double sum = 0;
      for (const auto& [row, place] : next.rows) sum += dual(row);
      for (const auto& [row, place] : next.rows) {
        if (const double share = dual(row) / sum;
            share > std::numeric_limits<double>::epsilon() / 64)
          plan->later.Add(model_, cuts_.by_node[next.node][place],
                          next.weight * share);
      }
    }
  }

  const Classes& classes_;
  const Model& model_;
  const ValueCuts& cuts_;
  const Node node_;
  const double scale_;
  LinearProgram lp_;
  // The copies that make each move, and the counts that follow, if none
  // switches.
  std::vector<double> base_, base_counts_;
  // They are the first columns.
  std::vector<Switch> switches_;
  std::vector<int> left_columns_, budget_rows_;
  std::vector<Next> next_;
};

}  // namespace

absl::StatusOr<CutPlan> PlanByCuts(const Classes& classes,
                                   const ValueCuts& cuts, Node node,
                                   absl::Span<const double> counts) {
  return CutLp(classes, cuts, node, counts).Solve();
}

std::vector<double> MeanCountsAfter(const Classes& classes, Node node,
                                    absl::Span<const double> taken) {
  std::vector<double> counts(classes.cells());
  CountWork(5.0 * taken.size());
  for (int k = 0; k < classes.size(); ++k) {
    const Stage& stage = classes.project(k).stage(node);
    for (int a = 0; a < stage.reward.size(); ++a) {
      const double copies = taken[classes.first_move(k) + a];
      if (copies == 0) continue;
      for (const auto [state, probability] : stage.Arcs(a))
        counts[classes.first_cell(k) + state] += copies * probability;
    }
  }
  return counts;
}

}  // namespace wcdp
