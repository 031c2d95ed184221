#ifndef WCDP_SOLVERS_COMMON_LINEAR_PROGRAM_H_
#define WCDP_SOLVERS_COMMON_LINEAR_PROGRAM_H_

#include <limits>
#include <memory>
#include <vector>

#include "absl/status/status.h"
#include "absl/types/span.h"

class ClpSimplex;

namespace wcdp {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

// A sparse maximisation problem on CLP, or on CBC where columns are integer.
// Rows may be added and bounds moved between solves, which then start warm.
class LinearProgram {
 public:
  struct Term {
    int column;
    double coefficient;
  };

  LinearProgram();
  ~LinearProgram();

  // Each returns the new index. Terms on one column add up.
  int AddColumn(double lower, double upper, double objective);
  int AddRow(double lower, double upper, std::vector<Term> terms);
  void SetColumnBounds(int column, double lower, double upper);

  // FailedPrecondition means infeasible, and OutOfRange unbounded.
  absl::Status Solve();
  // With every column integer. Gives no duals or reduced costs.
  absl::Status SolveInteger();

  double objective() const { return objective_; }
  double value(int column) const { return values_[column]; }
  // The objective's rate of change with the row's bound.
  double dual(int row) const;
  // The objective's rate of change with the column's value.
  double reduced_cost(int column) const;

 private:
  // CLP copies its matrix on each addition, so additions are batched.
  struct Batch {
    std::vector<double> column_lower, column_upper, cost;
    std::vector<double> row_lower, row_upper, coefficients;
    std::vector<int> row_starts = {0};
    std::vector<int> columns;
  };
  void Flush();

  std::unique_ptr<ClpSimplex> simplex_;
  Batch batch_;
  bool solved_before_ = false;
  double objective_ = 0;
  std::vector<double> values_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_LINEAR_PROGRAM_H_
