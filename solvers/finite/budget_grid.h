#ifndef WCDP_SOLVERS_FINITE_BUDGET_GRID_H_
#define WCDP_SOLVERS_FINITE_BUDGET_GRID_H_

#include <optional>
#include <vector>

#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/options.h"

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
  struct Axis {
    double step;
    // The last level. Under an at-least constraint it stands for all above it.
    int top;
    int stride;
  };

  explicit BudgetGrid(const Model& model) : model_(&model) {}

  // The cell that `usage` leads to from `cell`, or -1 if it is off the grid.
  int Move(int cell, absl::Span<const int> steps) const;
  bool Meets(int period, int cell) const;
  void ToSteps(absl::Span<const double> usage, std::vector<int>* steps) const;

  const Model* model_;
  std::vector<Axis> axes_;
  int cells_ = 1;
  // By cell and constraint.
  std::vector<int> levels_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_BUDGET_GRID_H_
