#ifndef WCDP_SOLVERS_COMMON_LINEAR_PROGRAM_H_
#define WCDP_SOLVERS_COMMON_LINEAR_PROGRAM_H_

#include <limits>
#include <memory>
#include <vector>

#include "absl/status/status.h"
#include "absl/types/span.h"

class ClpSimplex;

namespace wcdp {

class KeptBasis;

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

// A sparse maximisation problem on CLP, or on CBC where columns are integer.
// Rows may be added and bounds moved between solves, which then start warm.
//
// Rows must come scaled so that their ordinary coefficients are near 1. CLP
// cannot take those below 1e-12, which are dropped, or above 1e12, which are
// cut down. So a solution may guide a bound, but its objective must never be
// one.
class LinearProgram {
 public:
  struct Term {
    int column;
    double coefficient;
  };

  // `scale` is the size of an ordinary coefficient of the objective. Far larger
  // ones set the solver's scale only if the solution needs them.
  explicit LinearProgram(double scale = 1);
  // The copy starts from the other's last solution, and leaves it as it is.
  LinearProgram(const LinearProgram& other);
  LinearProgram& operator=(const LinearProgram&) = delete;
  ~LinearProgram();

  // Each returns the new index. Terms on one column add up.
  int AddColumn(double lower, double upper, double objective);
  int AddRow(double lower, double upper, std::vector<Term> terms);
  void SetColumnBounds(int column, double lower, double upper);

  // FailedPrecondition means infeasible, and OutOfRange unbounded, each
  // confirmed without CLP's own scaling. ResourceExhausted means that
  // `most_work` operations were not enough. Both calls heed CheckOverdue.
  absl::Status Solve(double most_work = kInfinity);
  // The same, for one of many solves between which only the columns' bounds
  // move. It is much faster while one basis stays optimal.
  absl::Status SolveAgain();
  // The two halves of that, for a caller who wants one basis and no other. The
  // first solves, and keeps the basis if it can. The second says whether that
  // basis is optimal under the present bounds, and if so takes its solution.
  absl::Status KeepBasis();
  bool FollowBasis();

  // With every column integer. Gives no duals or reduced costs. After
  // `most_nodes` nodes it is ResourceExhausted, and may still have values. Its
  // "optimal" and "infeasible" hold only within CBC's tolerances.
  absl::Status SolveInteger(int most_nodes);

  bool has_values() const { return !values_.empty(); }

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
  double ToCoin(double bound);
  double Cost(double objective) const;
  // Widens the scale if the solution depends on a cost that was cut down.
  bool Rescale();
  void FactorBasis();
  absl::Status RunSimplex();
  absl::Status RunBranchAndBound(int most_nodes, bool scaled);

  std::unique_ptr<ClpSimplex> simplex_;
  Batch batch_;
  std::unique_ptr<KeptBasis> basis_;
  // How many calls of SolveAgain in a row have needed no pivot.
  unsigned quiet_solves_ = 0;
  double scale_;
  std::vector<double> objectives_;
  // Of the finite ones so far, in size.
  double largest_bound_ = 0;
  bool solved_before_ = false;
  double objective_ = 0;
  std::vector<double> values_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_LINEAR_PROGRAM_H_
