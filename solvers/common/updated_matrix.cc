#include "solvers/common/updated_matrix.h"

#include <algorithm>

#include "solvers/common/product_kernel.h"

namespace wcdp {
namespace {

constexpr int kMostSavedChanges = 32;

// An odd number of cache lines, so that neighbouring columns do not compete for
// one place in the cache.
ptrdiff_t Padded(int size) { return size < 64 ? size : (size + 7) / 8 * 8 | 8; }

}  // namespace

UpdatedMatrix::UpdatedMatrix(int rows, int columns)
    : rows_(rows),
      columns_(columns),
      step_(Padded(rows)),
      row_step_(Padded(columns)),
      most_saved_(std::clamp(columns / 8, 1, kMostSavedChanges)),
      entries_(step_ * columns + (step_ + row_step_) * most_saved_),
      saved_columns_(step_ * columns),
      saved_rows_(saved_columns_ + step_ * most_saved_) {}

const double* UpdatedMatrix::Pivot(int i, int j) {
  if (saved_ == most_saved_) Flush();
  double* const columns = &entries_[saved_columns_];
  double* const rows = &entries_[saved_rows_];
  double* const column = columns + saved_ * step_;
  double* const row = rows + saved_ * row_step_;
  std::copy_n(&at(0, j), rows_, column);
  for (int k = 0; k < columns_; ++k) row[k] = at(i, k);
  if (saved_ > 0) {
    AddProduct(rows_, 1, saved_, columns, step_, {rows + j, row_step_, 0},
               column, 0);
    AddProduct(columns_, 1, saved_, rows, row_step_, {columns + i, step_, 0},
               row, 0);
  }
  const double factor = 1 / (1 - column[i]);
  for (int k = 0; k < rows_; ++k) column[k] *= factor;
  ++saved_;
  return column;
}

void UpdatedMatrix::AddTimes(const double* vector, double* sums) {
  Flush();
  AddProduct(rows_, 1, columns_, entries_.data(), step_, {vector, 1, 0}, sums,
             0);
}

void UpdatedMatrix::DropColumn(int j) {
  if (j == --columns_) return;
  std::copy_n(&at(0, columns_), rows_, &at(0, j));
  for (int k = 0; k < saved_; ++k) {
    double* const row = &entries_[saved_rows_ + k * row_step_];
    row[j] = row[columns_];
  }
}

void UpdatedMatrix::Flush() {
  if (saved_ == 0) return;
  AddProduct(rows_, columns_, saved_, &entries_[saved_columns_], step_,
             {&entries_[saved_rows_], row_step_, 1}, entries_.data(), step_);
  saved_ = 0;
}

}  // namespace wcdp
