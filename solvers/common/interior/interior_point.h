#ifndef WCDP_SOLVERS_COMMON_INTERIOR_INTERIOR_POINT_H_
#define WCDP_SOLVERS_COMMON_INTERIOR_INTERIOR_POINT_H_

#include <vector>

#include "solvers/common/interior/fronts.h"
#include "solvers/common/interior/sparse_columns.h"

namespace wcdp {

// Maximise objective . x over x >= 0, subject to matrix x = right. Ordinary
// entries of the matrix and the objective must be near 1.
struct StandardLp {
  SparseColumns matrix;
  std::vector<double> objective, right;
  // By column: a positive guess at the size of its x. The solver comes equally
  // near to each in proportion, so late periods are not lost to a discount.
  std::vector<double> sizes;
  // By column, or empty: a row that it shares with its alternatives, such as
  // the other actions of its state; -1 if it has none.
  std::vector<int> groups;
};

struct InteriorSolution {
  // By column: x, and what one more unit of it would lose. At the optimum one
  // of the two is 0, and it is made so where it is clear which.
  std::vector<double> values, losses;
  // By row: the objective's rate of change with the right side.
  std::vector<double> duals;
  double objective = 0;
  // How far these are from optimal, as a share of 1 + |objective|.
  double error = 0;
};

// Mehrotra's primal-dual method (1992), with Gondzio's corrections (1996). It
// takes a few dozen steps at any size. It ends at an error of 1e-10, where
// rounding stops its progress, or at a limit; and returns its best point. Where
// several are optimal, that lies amid them.
InteriorSolution SolveByInteriorPoint(const StandardLp& lp, const Fronts& plan,
                                      double most_work);

// The operations that this is likely to take.
double ForecastInteriorPoint(const StandardLp& lp, const Fronts& plan);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_INTERIOR_INTERIOR_POINT_H_
