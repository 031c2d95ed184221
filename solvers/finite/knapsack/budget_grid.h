#ifndef WCDP_SOLVERS_FINITE_KNAPSACK_BUDGET_GRID_H_
#define WCDP_SOLVERS_FINITE_KNAPSACK_BUDGET_GRID_H_

#include <optional>
#include <utility>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/knapsack/choice_set.h"
#include "solvers/finite/knapsack/grid_kernel.h"

namespace wcdp {

// Dynamic programming over the usage so far, in whole steps of each resource. A
// *cell* is a level on each axis. Each axis is followed by padding as wide as
// any move, so an action moves every cell by one offset, and loops vectorise. A
// table by cell holds the best score that some copies can add from there.
class BudgetGrid {
 public:
  struct Axis {
    // The amount of one level.
    double step;
    // Levels run from 0 up to `levels`, and no move is longer than `longest`.
    int levels;
    int longest;
    // By node: the least and the greatest level that meet the constraint.
    ByNode<std::pair<int, int>> goals;
    // Whether a move over the top ends there, as under a floor. Otherwise it
    // breaks the budget.
    bool saturates = false;
    // Set by the grid.
    int stride = 0;
  };

  // With `both_ways`, a table holds every move back from a cell too.
  BudgetGrid(std::vector<Axis> axes, bool both_ways);
  // With an axis for each constraint. Nothing unless the usages are whole,
  // non-negative multiples of steps that give a grid of a workable size.
  static std::optional<BudgetGrid> Exact(const Model& model);

  const std::vector<Axis>& axes() const { return axes_; }
  // The cell of no usage.
  int origin() const { return origin_; }
  int table_size() const { return static_cast<int>(same_as_.size()); }
  bool IsCell(int place) const { return same_as_[place] == place; }
  // The cells that meet the constraints.
  void ForEachGoal(Node node, absl::FunctionRef<void(int cell)> visit) const;

  // The table for no copies, and that for one more copy, with these moves.
  void Start(Node node, double* table) const;
  void AddCopy(absl::Span<const GridMove> moves, const double* after,
               double* table) const;

  // For an exact grid: see those of Knapsack. Solve returns false if no choice
  // is feasible.
  bool Solve(Node node, absl::Span<const ChoiceSet> options,
             absl::Span<int> actions) const;
  void Complete(Node node, absl::Span<const ChoiceSet> options,
                std::vector<std::vector<double>>* rest) const;

 private:
  // Places that lie side by side.
  struct Run {
    int begin, end;
  };

  void ForEachRunOfGoals(Node node, absl::FunctionRef<void(Run)> visit) const;
  int Offset(absl::Span<const double> usage) const;
  void FillPadding(double* table) const;
  // `ahead` has a table for the copies from each one on. `moves` lists all
  // copies' options.
  void FillAhead(Node node, absl::Span<const ChoiceSet> options,
                 std::vector<GridMove>* moves,
                 std::vector<double>* ahead) const;

  std::vector<Axis> axes_;
  // The cells lie from `origin_` up to `end_`.
  int origin_ = 0;
  int end_ = 1;
  // By place in a table, the cell that it stands for: itself or, in the
  // padding, a top level, or -1 if it breaks a budget.
  std::vector<int> same_as_;
  // The padding of those two kinds.
  std::vector<int> capped_;
  std::vector<Run> broken_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_KNAPSACK_BUDGET_GRID_H_
