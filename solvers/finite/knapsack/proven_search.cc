#include "solvers/finite/knapsack/proven_search.h"

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include "absl/functional/function_ref.h"
#include "absl/strings/str_cat.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/linear_program.h"
#include "solvers/finite/core/separable_value.h"

namespace wcdp {
namespace {

// The LP may break a budget at this cost, so that it always has prices.
constexpr double kBreachCost = 1e6;
// A node that promises no more than this is left, and its bound is kept.
constexpr double kLeastPromise = 1e-9;
constexpr double kSumRounding = 8 * std::numeric_limits<double>::epsilon();
constexpr double kLpNodeWork = 5e4;

class Tree {
 public:
  Tree(const Model& model, Node node, absl::Span<const Alike> groups,
       double known)
      : model_(model), node_(node), groups_(groups), best_(known) {
    for (const auto& [options, copies] : groups) {
      for (int a = options.begin; a < options.end; ++a)
        columns_.push_back(
            {options.scores[a], options.stage->Usage(a), 0, copies});
    }
    auto budgets = AddCounts(model, groups, &program_);
    for (int l = 0; l < budgets.size(); ++l) {
      const Constraint& constraint = model.constraints()[l];
      for (const double sign : {-1, 1})
        budgets[l].push_back(
            {program_.AddColumn(0, kInfinity, -kBreachCost), sign});
      program_.AddRow(constraint.Floor(node) / constraint.scale,
                      constraint.Ceiling(node) / constraint.scale,
                      std::move(budgets[l]));
    }
  }

  absl::StatusOr<ProvenChoice> Search(const ProofOptions& options) {
    WCDP_RETURN_IF_ERROR(Visit(HUGE_VAL));
    for (int visited = 1; !open_.empty() && visited < options.most_nodes &&
                          !(options.any_will_do && !choice_.counts.empty());
         ++visited) {
      const Branch branch = open_.back();
      open_.pop_back();
      for (; undo_.size() > branch.depth; undo_.pop_back()) Set(undo_.back());
      const Column& column = columns_[branch.range.column];
      undo_.push_back({branch.range.column, column.least, column.most});
      Set(branch.range);
      WCDP_RETURN_IF_ERROR(Visit(branch.bound));
    }
    for (const Branch& branch : open_) Leave(branch.bound);
    Leave(best_);
    return std::move(choice_);
  }

 private:
  // An option of a group, and how many may take it at the present node.
  struct Column {
    double score;
    absl::Span<const double> usage;
    int least, most;
  };
  struct Range {
    int column, least, most;
  };
  struct Branch {
    Range range;
    size_t depth;
    double bound;
  };

  void Set(const Range& range) {
    columns_[range.column].least = range.least;
    columns_[range.column].most = range.most;
    program_.SetColumnBounds(range.column, range.least, range.most);
  }

  void Leave(double bound) {
    choice_.ceiling = std::max(choice_.ceiling, bound);
  }

  bool Promises(double bound) const { return bound > best_ + kLeastPromise; }

  // The counts of greatest total `worth` within the ranges, budgets aside; none
  // if a group cannot fill them.
  std::optional<std::vector<int>> Fill(
      absl::FunctionRef<double(const Column&)> worth) const {
    std::vector<int> counts;
    std::vector<std::pair<double, int>> order;
    for (const auto& [options, copies] : groups_) {
      int left = copies;
      order.clear();
      for (int a = options.begin; a < options.end; ++a) {
        const Column& column = columns_[counts.size()];
        order.emplace_back(-worth(column), counts.size());
        counts.push_back(column.least);
        left -= column.least;
      }
      if (left < 0) return std::nullopt;
      std::sort(order.begin(), order.end());
      for (const auto& [loss, j] : order) {
        const int more = std::min(left, columns_[j].most - counts[j]);
        counts[j] += more;
        left -= more;
      }
      if (left > 0) return std::nullopt;
    }
    return counts;
  }

  double Usage(const std::vector<int>& counts, int l) const {
    double total = 0;
    for (int j = 0; j < counts.size(); ++j)
      total += counts[j] * columns_[j].usage[l];
    return total;
  }

  // Whether each constraint could be met if it were the only one.
  bool MeetsEachAlone() const {
    for (int l = 0; l < model_.num_constraints(); ++l) {
      const auto least = Fill([l](const Column& c) { return -c.usage[l]; });
      const auto most = Fill([l](const Column& c) { return c.usage[l]; });
      if (!least || !most) return false;
      const double low = Usage(*least, l);
      if (!model_.constraints()[l].CanBeMet(node_, low,
                                            std::max(low, Usage(*most, l))))
        return false;
    }
    return true;
  }

  // The Lagrangian bound on `weight` times the score, rounded up. With a weight
  // of 0, a bound below 0 shows that nothing is feasible.
  double Bound(const std::vector<double>& prices, double weight) const {
    const auto priced = [&](const Column& column) {
      return weight * column.score - Dot(prices, column.usage);
    };
    const std::optional<std::vector<int>> counts = Fill(priced);
    if (!counts) return -HUGE_VAL;
    double bound = 0, size = 0;
    for (int l = 0; l < prices.size(); ++l) {
      const double income = model_.constraints()[l].Income(node_, prices[l]);
      bound += income;
      size += std::abs(income);
    }
    for (int j = 0; j < columns_.size(); ++j) {
      const int count = (*counts)[j];
      if (count == 0) continue;
      bound += count * priced(columns_[j]);
      size += std::abs(bound);
      for (int l = 0; l < prices.size(); ++l)
        size += count * std::abs(prices[l] * columns_[j].usage[l]);
    }
    return bound + kSumRounding * size;
  }

  // Keeps the nearest whole counts, if they are feasible and the best so far.
  void Try(const std::vector<double>& values) {
    std::vector<int> counts;
    double score = 0;
    for (const auto& [options, copies] : groups_) {
      int placed = 0;
      for (int a = options.begin; a < options.end; ++a) {
        counts.push_back(static_cast<int>(std::lround(values[counts.size()])));
        placed += counts.back();
        score += counts.back() * options.scores[a];
      }
      if (placed != copies) return;
    }
    std::vector<double> totals(model_.num_constraints());
    for (int l = 0; l < totals.size(); ++l) totals[l] = Usage(counts, l);
    if (score <= best_ || !model_.Allows(node_, totals)) return;
    best_ = score;
    choice_.counts = std::move(counts);
  }

  // On the most fractional count, or else on any that is still free.
  void Split(const std::vector<double>& values, double bound) {
    int chosen = -1;
    double most = -1;
    for (int j = 0; j < columns_.size(); ++j) {
      const double merit = std::abs(values[j] - std::round(values[j])) +
                           (values[j] > columns_[j].least ? 1e-9 : 0);
      if (columns_[j].least < columns_[j].most && merit > most) {
        most = merit;
        chosen = j;
      }
    }
    if (chosen < 0) return;
    const Column& column = columns_[chosen];
    const int below =
        std::min(static_cast<int>(values[chosen]), column.most - 1);
    Range later{chosen, column.least, below},
        sooner{chosen, below + 1, column.most};
    if (values[chosen] < below + 0.5) std::swap(later, sooner);
    open_.push_back({later, undo_.size(), bound});
    open_.push_back({sooner, undo_.size(), bound});
  }

  // `bound` is that of the node's parent.
  absl::Status Visit(double bound) {
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    if (Promises(bound)) {
      CountWork(kLpNodeWork +
                100.0 * columns_.size() * model_.num_constraints());
      if (!MeetsEachAlone()) return absl::OkStatus();
      absl::Status solved = program_.Solve();
      if (IsOverdue(solved)) return solved;
      // If CLP fails, no prices and the least counts will do.
      std::vector<double> prices(model_.num_constraints()), values;
      for (int l = 0; solved.ok() && l < prices.size(); ++l) {
        const Constraint& constraint = model_.constraints()[l];
        prices[l] = constraint.ClampMultiplier(
            program_.dual(static_cast<int>(groups_.size()) + l) /
            constraint.scale);
      }
      if (Bound(prices, 0) < 0) return absl::OkStatus();
      values.reserve(columns_.size());
      for (int j = 0; j < columns_.size(); ++j)
        values.push_back(std::clamp<double>(solved.ok() ? program_.value(j) : 0,
                                            columns_[j].least,
                                            columns_[j].most));
      Try(values);
      bound = std::min(bound, Bound(prices, 1));
      if (Promises(bound)) {
        Split(values, bound);
        return absl::OkStatus();
      }
    }
    Leave(bound);
    return absl::OkStatus();
  }

  const Model& model_;
  const Node node_;
  const absl::Span<const Alike> groups_;
  std::vector<Column> columns_;
  LinearProgram program_;
  // The nodes still to visit, and the ranges before each branch on the way to
  // the present one.
  std::vector<Branch> open_;
  std::vector<Range> undo_;
  double best_;
  ProvenChoice choice_;
};

}  // namespace

absl::StatusOr<ProvenChoice> SearchWithProof(const Model& model, Node node,
                                             absl::Span<const Alike> groups,
                                             const ProofOptions& options) {
  return Tree(model, node, groups, options.known).Search(options);
}

absl::StatusOr<bool> IsFeasible(const ProvenChoice& choice, Node node) {
  if (!choice.counts.empty() || choice.ceiling == -HUGE_VAL)
    return !choice.counts.empty();
  return absl::ResourceExhaustedError(
      absl::StrCat("the knapsack of period ", node.period(),
                   " is too hard to tell whether any choice is feasible"));
}

}  // namespace wcdp
