#ifndef WCDP_SOLVERS_COMMON_INTERIOR_SPARSE_COLUMNS_H_
#define WCDP_SOLVERS_COMMON_INTERIOR_SPARSE_COLUMNS_H_

#include <vector>

#include "absl/types/span.h"

namespace wcdp {

// A sparse matrix, column by column. No column names a row twice.
struct SparseColumns {
  int num_columns() const { return static_cast<int>(first.size()) - 1; }
  absl::Span<const int> Rows(int column) const {
    return {rows.data() + first[column],
            static_cast<size_t>(first[column + 1] - first[column])};
  }

  void Add(int row, double entry) {
    rows.push_back(row);
    entries.push_back(entry);
  }
  void EndColumn() { first.push_back(static_cast<int>(rows.size())); }

  int num_rows = 0;
  std::vector<int> first = {0};
  std::vector<int> rows;
  std::vector<double> entries;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_INTERIOR_SPARSE_COLUMNS_H_
