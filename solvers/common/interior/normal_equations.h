#ifndef WCDP_SOLVERS_COMMON_INTERIOR_NORMAL_EQUATIONS_H_
#define WCDP_SOLVERS_COMMON_INTERIOR_NORMAL_EQUATIONS_H_

#include <vector>

#include "absl/types/span.h"
#include "solvers/common/interior/fronts.h"
#include "solvers/common/interior/sparse_columns.h"

namespace wcdp {

// Solves A D A' y = b, for one sparse A and many positive diagonals D.
//
// Eigen's sparse Cholesky takes one column at a time, and fails on a row that
// depends on others; CHOLMOD's digits depend on the machine's BLAS. Here such a
// row is left out, with a y of 0.
class NormalEquations {
 public:
  // The plan must be the matrix's, and must outlive this.
  NormalEquations(const SparseColumns& matrix, const Fronts& plan);
  ~NormalEquations();

  // False if the time ran out.
  bool Factor(absl::Span<const double> diagonal);
  // Turns b into y.
  void Solve(absl::Span<double> right) const;

 private:
  class DenseFront;

  void TakeInColumns(int first, int end, absl::Span<const double> diagonal,
                     DenseFront* front);

  const Fronts& plan_;
  // In the plan's order. Rows are places within the column's front, ascending.
  SparseColumns columns_;
  // For each of the plan's later places: where it is in the parent's front.
  std::vector<int> in_parent_;
  // Front by front, each pivot's column from the diagonal down. The diagonal is
  // inverted.
  std::vector<double> factor_;
  // Room for the fronts that are being worked on.
  std::vector<DenseFront> stack_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_INTERIOR_NORMAL_EQUATIONS_H_
