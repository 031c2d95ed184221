#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_GRID_LANES_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_GRID_LANES_H_

#include "absl/types/span.h"
#include "solvers/finite/information/inner/by_scenario/lanes.h"

namespace wcdp {

// One copy's choice on a grid of budgets. Its class k moves offsets[k] cells.
struct GridStep {
  absl::Span<const int> cells;
  absl::Span<const int> offsets;
  // See SmoothMax; 0 for the plain maximum.
  float width;
};

// Sets to[cell] to the best from[cell + direction * offsets[k]] + scores[k].
void MoveOnGrid(const GridStep& step, int direction, const Lanes* scores,
                const Lanes* from, Lanes* to);

// Sets rest[k] to the best before[cell] + after[cell + offsets[k]].
void MeetOnGrid(const GridStep& step, const Lanes* before, const Lanes* after,
                Lanes* rest);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_GRID_LANES_H_
