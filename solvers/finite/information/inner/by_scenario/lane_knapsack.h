#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_LANE_KNAPSACK_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_LANE_KNAPSACK_H_

#include <vector>

#include "absl/functional/function_ref.h"
#include "solvers/finite/information/inner/by_scenario/lane_layout.h"
#include "solvers/finite/information/inner/by_scenario/lanes.h"
#include "solvers/finite/information/inner/by_scenario/rounded_grid.h"

namespace wcdp {

// Tells what each copy's rivals can score with the budget that it leaves them,
// by dynamic programming over the copies from both ends.
class LaneKnapsack {
 public:
  LaneKnapsack(const LaneLayout& layout, const RoundedGrid& grid);

  // `scores` goes by class: see LaneLayout. Calls `visit` for each copy in
  // turn, with the rivals' best total for each of its classes. That does not
  // depend on the copy's own scores, which `visit` may change. See GridStep for
  // `width`.
  void Visit(Node node, const Lanes* scores, float width,
             absl::FunctionRef<void(int copy, const Lanes* rest)> visit);

  // Roughly the operations of a smooth Visit.
  static double Work(const LaneLayout& layout, const RoundedGrid& grid);
  static double WorkPerCell(const LaneLayout& layout);

 private:
  Lanes* Table(int index) {
    return &tables_[index * grid_.budgets().table_size()];
  }

  const LaneLayout& layout_;
  const RoundedGrid& grid_;
  // One for the copies after each copy, and two for those before it.
  std::vector<Lanes> tables_;
  std::vector<Lanes> rest_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_LANE_KNAPSACK_H_
