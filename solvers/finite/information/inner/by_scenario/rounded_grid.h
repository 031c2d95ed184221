#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_ROUNDED_GRID_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_ROUNDED_GRID_H_

#include <optional>
#include <vector>

#include "absl/types/span.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/information/inner/by_scenario/layout.h"

namespace wcdp {

// Each period's knapsack on a grid of limited size. A *cell* stands for the
// usage so far of each resource, in whole steps. Cells are numbered with room
// between them, so that a move over a budget lands on a number that is no cell.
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
  static std::optional<RoundedGrid> Create(const Layout& layout,
                                           double most_cells,
                                           Rounding rounding);

  // Whether no usage was rounded.
  bool exact() const { return exact_; }
  // In rising order. The first is that of no usage, and they come in runs of
  // run_length() numbers.
  absl::Span<const int> cells() const { return cells_; }
  int run_length() const { return run_length_; }
  // A table of this size holds every move from a cell, forward or back.
  int table_size() const { return table_size_; }

  // Among these are all the cells that the copies before `copy` can reach
  // together. Once they are all of cells(), they are so for each later copy.
  absl::Span<const int> Reached(int copy, int period) const {
    const std::vector<std::vector<int>>& lists = reached_[period];
    return copy < lists.size() ? lists[copy] : cells_;
  }
  // The cells that meet the constraints.
  absl::Span<const int> goals(int period) const { return goals_[period]; }
  // By class: how far it moves.
  absl::Span<const int> offsets(int project, int period) const {
    return offsets_[project][period];
  }

 private:
  RoundedGrid() = default;
  void ListReached(const Model& model);

  bool exact_ = true;
  std::vector<int> cells_;
  int run_length_ = 1;
  int table_size_ = 0;
  ByPeriod<std::vector<int>> goals_;
  // By copy, for as long as they are few.
  ByPeriod<std::vector<std::vector<int>>> reached_;
  std::vector<ByPeriod<std::vector<int>>> offsets_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_ROUNDED_GRID_H_
