#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_ROUNDED_GRID_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_ROUNDED_GRID_H_

#include <optional>
#include <utility>
#include <vector>

#include "absl/types/span.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/information/inner/by_graph/class_layout.h"
#include "solvers/finite/knapsack/budget_grid.h"

namespace wcdp {

// Each period's knapsack on a BudgetGrid of limited size, with the move of each
// usage class.
class RoundedGrid {
 public:
  // For usages that lie on no grid of the size allowed.
  enum class Rounding {
    // Every feasible joint action stays feasible, so a bound may use it.
    kOutward,
    kNearest,
  };

  // Nothing if no resource can bind, or if `most_cells` would round most usages
  // away.
  static std::optional<RoundedGrid> Create(const ClassLayout& layout,
                                           double most_cells,
                                           Rounding rounding);

  // Whether no usage was rounded.
  bool exact() const { return exact_; }
  const BudgetGrid& budgets() const { return budgets_; }
  // In rising order, from the origin.
  absl::Span<const int> cells() const { return cells_; }

  // By class: how far it moves.
  absl::Span<const int> offsets(int project, Node node) const {
    return offsets_[project][node];
  }

 private:
  explicit RoundedGrid(BudgetGrid budgets) : budgets_(std::move(budgets)) {}

  BudgetGrid budgets_;
  bool exact_ = true;
  std::vector<int> cells_;
  std::vector<ByNode<std::vector<int>>> offsets_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_ROUNDED_GRID_H_
