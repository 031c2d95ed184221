#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_FLUID_LP_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_FLUID_LP_H_

#include <vector>

#include "absl/status/status.h"
#include "absl/types/span.h"
#include "solvers/common/linear_program.h"
#include "solvers/finite/core/classes.h"
#include "solvers/finite/core/separable_value.h"

namespace wcdp {

// How far the fluid LP looks, and what it makes of the periods beyond.
struct FluidWindow {
  // With a tail, it may be 0.
  int periods;
  // Under a discount: one more block for all later periods together, in which
  // the budgets hold in discounted sum, as Bertsimas and Mišić have it.
  bool tail = false;
  // If not empty, the value of each state in which the window ends.
  ProjectTables terminal_values;
  // Whether each LP starts from the period's *anchor*, and not from scratch:
  // its solution where the fluid itself goes from the initial states. That is
  // faster, and may break ties another way.
  bool anchored = false;
};

// A period's plan in fractions of copies, by move.
struct FluidPlan {
  std::vector<double> copies;
  // What one more copy would add if the period's resources were free, in reward
  // scales. Only differences within a cell mean anything.
  std::vector<double> merits;
};

// The LP in which fractions of copies flow as their probabilities say, and each
// period's budgets hold for those flows. It may exceed one at a high cost, so
// it always has a solution.
class FluidLp {
 public:
  FluidLp(const Classes& classes, const FluidWindow& window, int first_period);

  // The columns that it would have.
  static double CountColumns(const Classes& classes, const FluidWindow& window);

  // Whether it is that period's LP too, once earlier periods are switched off.
  bool Serves(int period) const;
  // From the last solution. It must serve the period.
  absl::Status Solve(int period, absl::Span<const double> counts);

  // Over an infinite horizon: see those of LinearProgram.
  absl::Status KeepBasis() { return lp_.KeepBasis(); }
  bool FollowBasis(absl::Span<const double> counts);

  // By move, in that period.
  FluidPlan Plan() const;

 private:
  // Where a period's columns begin.
  struct Block {
    int moves, supplies, budgets;
    double weight;
    // How many periods' budgets it has.
    double periods;
  };

  void AddBlock(const FluidWindow& window, int period, bool last, bool tail);
  void AddBudgets(int period);
  double SolveWork() const;
  // To a share of the budgets, and to these copies unless they are empty.
  void SetBounds(int block, double share, absl::Span<const double> counts);

  const Classes& classes_;
  const Model& model_;
  const int first_period_;
  bool reaches_horizon_ = false;
  LinearProgram lp_;
  std::vector<Block> blocks_;
  int now_ = 0;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_FLUID_LP_H_
