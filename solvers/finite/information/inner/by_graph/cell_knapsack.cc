#include "solvers/finite/information/inner/by_graph/cell_knapsack.h"

#include <algorithm>
#include <utility>

#include "solvers/common/limits.h"

namespace wcdp {

CellKnapsack::CellKnapsack(const ClassLayout& layout, const RoundedGrid& grid)
    : layout_(layout),
      grid_(grid),
      stride_(grid.budgets().table_size() + kCellBlock),
      tables_((layout.copies() + 2) * stride_, kBarredCell),
      fence_(stride_, kBarredCell),
      ends_(layout.copies() + 1),
      scores_(layout.classes()),
      rest_(layout.classes()) {
  for (const int cell : grid.cells()) fence_[cell] = 0;
}

double CellKnapsack::Work(const ClassLayout& layout, double places) {
  return 70.0 * layout.copies() + layout.classes() * (15 + 0.55 * places);
}

void CellKnapsack::Visit(Node node, const double* scores, double width,
                         absl::FunctionRef<void(int, const float*)> visit) {
  const int last = layout_.copies() - 1;
  const int origin = grid_.cells().front(), end = grid_.cells().back() + 1;
  CountWork(Work(layout_, end - origin));
  const auto offsets = [&](int c) {
    return grid_.offsets(layout_.model().project_of(c), node);
  };
  ends_[0] = origin + 1;
  for (int c = 0; c <= last; ++c)
    ends_[c + 1] = std::min(end, ends_[c] + std::ranges::max(offsets(c)));
  const auto step = [&](int c, int copies_before) {
    const CellStep own{origin, ends_[copies_before], offsets(c), scores_.data(),
                       static_cast<float>(std::clamp(width, 1e-15, 1e9))};
    for (int k = 0; k < own.offsets.size(); ++k)
      scores_[k] = static_cast<float>(std::clamp<double>(
          scores[layout_.first_class(c) + k], kBarredCell, -kBarredCell / 1e3));
    return own;
  };
  float* before = Table(last + 1);
  float* spare = Table(last + 2);
  std::fill(Table(last), spare + stride_, kBarredCell);
  grid_.budgets().ForEachGoal(node, [&](int cell) { Table(last)[cell] = 0; });
  before[origin] = 0;
  for (int c = last; c > 0; --c)
    MoveOnCells(step(c, c), 1, Table(c), fence_.data(), Table(c - 1));
  for (int c = 0; c <= last; ++c) {
    MeetOnCells(step(c, c), before, Table(c), rest_.data());
    visit(c, rest_.data());
    if (c == last) break;
    MoveOnCells(step(c, c + 1), -1, before, fence_.data(), spare);
    std::swap(before, spare);
  }
}

}  // namespace wcdp
