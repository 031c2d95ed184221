#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_CELL_KERNEL_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_CELL_KERNEL_H_

#include "absl/types/span.h"

namespace wcdp {

// Dynamic programming over the cells of a budget grid, in single precision and
// with smoothed maxima. Cells are taken this many at a time, so tables need
// that much room beyond their end. Every instruction set gives the same bits.
inline constexpr int kCellBlock = 8;
// Stands for minus infinity there.
inline constexpr float kBarredCell = -1e12F;

// One copy's part in it, on the places from `begin` up to `end`.
struct CellStep {
  int begin, end;
  // By usage class.
  absl::Span<const int> offsets;
  const float* scores;
  float width;
};

// to[cell] = the best of score + from[cell + direction offset], plus
// fence[cell].
void MoveOnCells(const CellStep& step, int direction, const float* from,
                 const float* fence, float* to);

// By class: the best of before[cell] + after[cell + offset].
void MeetOnCells(const CellStep& step, const float* before, const float* after,
                 float* rest);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_CELL_KERNEL_H_
