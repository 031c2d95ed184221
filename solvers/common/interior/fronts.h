#ifndef WCDP_SOLVERS_COMMON_INTERIOR_FRONTS_H_
#define WCDP_SOLVERS_COMMON_INTERIOR_FRONTS_H_

#include <optional>
#include <vector>

#include "solvers/common/interior/sparse_columns.h"

namespace wcdp {

// A plan for the Cholesky factor of A D A', where A is sparse and D diagonal.
// It follows the multifrontal method of Duff and Reid (1983). A *front* is a
// dense matrix that eliminates a run of rows together, and adds what is left of
// it to its parent's. Rows are known by their *place* in the order of
// elimination.
struct Fronts {
  struct Front {
    int size() const { return pivots + rest; }

    // It eliminates the places from `first` on.
    int first = 0, pivots = 0;
    // Its other places are so many of `later`, from `first_later` on.
    size_t first_later = 0;
    int rest = 0;
    // Negative if it has none.
    int parent = -1;
    // It takes in `columns` up to this one, from where the last front ended.
    int end_column = 0;
  };

  // By row of A.
  std::vector<int> place;
  // Each comes after its children.
  std::vector<Front> fronts;
  std::vector<int> later;
  // Those of A that are not empty, each with the front of its earliest place.
  std::vector<int> columns;
  // Operations for the factor and for one solve with it.
  double factor_work = 0, solve_work = 0;
};

// Orders the rows by approximate minimum degree, which finds by itself whether
// to go project by project, period by period, or both. Nothing if the factor
// would have more than `most_entries`, or planning take more than `most_work`.
std::optional<Fronts> PlanFronts(const SparseColumns& matrix,
                                 double most_entries, double most_work);

// The operations that add a column of so many entries to a front: entry by
// entry, and as a dense one.
inline double ScatterWork(double entries) {
  return 0.3 * entries * (entries + 8);
}
inline double DenseColumnWork(double size) { return 0.03 * size * (size + 60); }

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_INTERIOR_FRONTS_H_
