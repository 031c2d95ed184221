#ifndef WCDP_SOLVERS_COMMON_UPDATED_MATRIX_H_
#define WCDP_SOLVERS_COMMON_UPDATED_MATRIX_H_

#include <cstddef>
#include <vector>

namespace wcdp {

// A dense matrix that takes many changes of rank one. It saves them up and adds
// them as one product, which is several times as fast as adding each.
class UpdatedMatrix {
 public:
  // Of zeros.
  UpdatedMatrix(int rows, int columns);

  int columns() const { return columns_; }

  // Only before the first Pivot.
  double& at(int row, int column) { return entries_[column * step_ + row]; }

  // Adds (column j) (row i) / (1 - entry (i, j)), and returns that column over
  // that divisor. It is valid until the next call.
  const double* Pivot(int i, int j);

  // Adds the matrix times `vector` to `sums`.
  void AddTimes(const double* vector, double* sums);

  void DropLastRow() { --rows_; }
  // The last column takes its place.
  void DropColumn(int j);

 private:
  void Flush();

  int rows_, columns_;
  const ptrdiff_t step_, row_step_;
  const int most_saved_;
  int saved_ = 0;
  // Column by column, and then the saved changes' columns and rows.
  std::vector<double> entries_;
  const ptrdiff_t saved_columns_, saved_rows_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_UPDATED_MATRIX_H_
