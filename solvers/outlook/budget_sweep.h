#ifndef WCDP_SOLVERS_OUTLOOK_BUDGET_SWEEP_H_
#define WCDP_SOLVERS_OUTLOOK_BUDGET_SWEEP_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "models/common/random.h"
#include "models/finite/model.h"
#include "solvers/common/figure.h"
#include "solvers/solution.h"

namespace wcdp {

// The problem solved again with one budget at a time made smaller or larger.
// All solves meet the same scenarios. Numbers are in the user's sign.
struct BudgetSweep {
  struct Point {
    int constraint;
    int percent;
    // The mean over the periods and signals.
    double budget = 0;
    // The method's, and its paired difference from that at 100%. Absent if the
    // budget cannot be met.
    std::optional<Figure> value, change;
    // The Lagrangian bound.
    std::optional<double> bound;
    // Why there is no value, or what a reader must know in order to use it.
    std::string note;
  };

  // What gave the values.
  std::string method;
  // By constraint, and then from 80% to 120%.
  std::vector<Point> points;
};

// It uses the method of this line, or greedy_policy if that would take long.
absl::StatusOr<BudgetSweep> SweepBudgets(const Problem& problem,
                                         const Line& line,
                                         const RandomStream& scenarios);

// Runs some methods once each, under the settings of a solve that may have been
// planned.
absl::StatusOr<Solution> SolveAgain(Model model,
                                    const std::vector<std::string>& methods,
                                    Settings settings,
                                    const RandomStream& scenarios);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_OUTLOOK_BUDGET_SWEEP_H_
