#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_CELL_KNAPSACK_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_CELL_KNAPSACK_H_

#include <vector>

#include "absl/functional/function_ref.h"
#include "solvers/finite/information/inner/by_graph/cell_kernel.h"
#include "solvers/finite/information/inner/by_graph/rounded_grid.h"

namespace wcdp {

// One period's knapsack on a grid, as each copy sees it. It only guides a
// search or a penalty, so it works in single precision.
class CellKnapsack {
 public:
  CellKnapsack(const ClassLayout& layout, const RoundedGrid& grid);

  // Roughly the operations of one Visit, on so many places.
  static double Work(const ClassLayout& layout, double places);

  // Calls visit(copy, rest) for each copy in turn. By its classes, `rest` is
  // the best total score of all other copies, with maxima smoothed over
  // `width`. `scores` goes by class of the layout, and a visit may change its
  // copy's.
  void Visit(Node node, const double* scores, double width,
             absl::FunctionRef<void(int copy, const float* rest)> visit);

 private:
  float* Table(int number) { return &tables_[number * stride_]; }

  const ClassLayout& layout_;
  const RoundedGrid& grid_;
  const size_t stride_;
  // For the copies after each one, and then two for those before.
  std::vector<float> tables_;
  // By place: 0 at a cell, and barred between them.
  std::vector<float> fence_;
  // By copy: no cell from here on is reached by the copies before it.
  std::vector<int> ends_;
  // By class of one copy.
  std::vector<float> scores_, rest_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_CELL_KNAPSACK_H_
