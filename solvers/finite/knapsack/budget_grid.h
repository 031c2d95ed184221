#ifndef WCDP_SOLVERS_FINITE_KNAPSACK_BUDGET_GRID_H_
#define WCDP_SOLVERS_FINITE_KNAPSACK_BUDGET_GRID_H_

#include <optional>
#include <vector>

#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/knapsack/grid_kernel.h"
#include "solvers/finite/knapsack/options.h"

namespace wcdp {

// Solves a knapsack by dynamic programming over the usage so far, where each
// constraint's usages are whole, non-negative multiples of one step.
class BudgetGrid {
 public:
  // Nothing if the usages lie on no grid of a workable size.
  static std::optional<BudgetGrid> Create(const Model& model);

  int cells() const { return cells_; }

  // Returns false if no choice is feasible.
  bool Solve(int period, absl::Span<const Options> options,
             absl::Span<int> actions) const;

  // See Knapsack::Complete.
  void Complete(int period, absl::Span<const Options> options,
                std::vector<std::vector<double>>* rest) const;

 private:
  // Levels run from 0 to `top`, and then through padding as wide as any
  // action's usage. An action thus moves every cell by one offset, and loops
  // vectorise.
  struct Axis {
    double step;
    int top;
    int stride;
    int extent;
  };

  explicit BudgetGrid(const Model& model) : model_(&model) {}

  int Offset(absl::Span<const double> usage) const;
  // By cell below end_: 0 if that total usage meets the constraints.
  void FillLast(int period, double* values) const;
  // `ahead` goes by copy and cell: the best score that the copies from there on
  // can add. `moves` lists all copies' options.
  void FillAhead(int period, absl::Span<const Options> options,
                 std::vector<GridMove>* moves,
                 std::vector<double>* ahead) const;

  const Model* model_;
  std::vector<Axis> axes_;
  int cells_ = 1;
  // One past the last cell that is not padding.
  int end_ = 1;
  // The cell that each stands for: itself or, in the padding, the top level
  // under an at-least constraint, or -1 if it breaks a ceiling.
  std::vector<int> same_as_;
  // The padding.
  std::vector<int> broken_, capped_;
  // FillLast's values, unless the budgets vary.
  std::vector<double> last_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_KNAPSACK_BUDGET_GRID_H_
