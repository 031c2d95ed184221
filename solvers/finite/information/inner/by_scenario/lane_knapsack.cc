#include "solvers/finite/information/inner/by_scenario/lane_knapsack.h"

#include <utility>

#include "solvers/finite/information/inner/by_scenario/grid_lanes.h"

namespace wcdp {

LaneKnapsack::LaneKnapsack(const LaneLayout& layout, const RoundedGrid& grid)
    : layout_(layout),
      grid_(grid),
      tables_(static_cast<size_t>(layout.copies() + 2) *
                  grid.budgets().table_size(),
              Lanes::All(kBarred)),
      rest_(layout.classes()) {}

void LaneKnapsack::Visit(Node node, const Lanes* scores, float width,
                         absl::FunctionRef<void(int, const Lanes*)> visit) {
  const int last = layout_.copies() - 1;
  // The first few copies reach few cells, and no other cell matters to them.
  const auto step = [&](int c, int copies_before) {
    return GridStep{grid_.Reached(copies_before, node),
                    grid_.offsets(layout_.model().project_of(c), node), width};
  };
  const Lanes barred = Lanes::All(kBarred);
  Lanes* before = Table(last + 1);
  Lanes* spare = Table(last + 2);
  for (const int cell : grid_.cells())
    before[cell] = spare[cell] = Table(last)[cell] = barred;
  grid_.budgets().ForEachGoal(node, [&](int cell) { Table(last)[cell] = {}; });
  before[grid_.cells()[0]] = {};
  for (int c = last; c > 0; --c)
    MoveOnGrid(step(c, c), 1, scores + layout_.first_class(c), Table(c),
               Table(c - 1));
  for (int c = 0; c <= last; ++c) {
    MeetOnGrid(step(c, c), before, Table(c), rest_.data());
    visit(c, rest_.data());
    if (c == last) break;
    MoveOnGrid(step(c, c + 1), -1, scores + layout_.first_class(c), before,
               spare);
    if (const auto cells = grid_.Reached(c, node);
        cells.size() < grid_.cells().size()) {
      for (const int cell : cells) before[cell] = barred;
    }
    std::swap(before, spare);
  }
}

double LaneKnapsack::WorkPerCell(const LaneLayout& layout) {
  return 4.0 * (layout.classes() + layout.copies());
}

double LaneKnapsack::Work(const LaneLayout& layout, const RoundedGrid& grid) {
  return 100.0 * layout.copies() + grid.cells().size() * WorkPerCell(layout);
}

}  // namespace wcdp
