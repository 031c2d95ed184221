#ifndef WCDP_SOLVERS_FINITE_KNAPSACK_GRID_KERNEL_H_
#define WCDP_SOLVERS_FINITE_KNAPSACK_GRID_KERNEL_H_

#include "absl/types/span.h"

namespace wcdp {

// An action on a budget grid.
struct GridMove {
  int offset;
  double score;
};

// For each i below `count`, sets best[i] to the greatest after[i + offset] +
// score of the moves, or to -infinity. The arrays must not overlap there. Every
// instruction set gives the same bits.
void BestMoves(absl::Span<const GridMove> moves, const double* after, int count,
               double* best);

// The greatest one[i] + other[i] for i below `count`, or -infinity.
double BestSum(const double* one, const double* other, int count);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_KNAPSACK_GRID_KERNEL_H_
