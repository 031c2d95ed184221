#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_INNER_BATCH_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_INNER_BATCH_H_

#include <array>
#include <utility>
#include <vector>

#include "solvers/finite/information/inner/by_scenario/lane_layout.h"
#include "solvers/finite/information/inner/by_scenario/lanes.h"
#include "solvers/finite/information/inner/by_scenario/path_lanes.h"

namespace wcdp {

// A row of lanes for each period.
template <typename T>
class PeriodRows {
 public:
  // Fills it with zeros.
  void Reset(int periods, int width) {
    width_ = width;
    values_.assign(periods * width_, T());
  }
  T* operator[](int period) { return values_.data() + period * width_; }
  const T* operator[](int period) const {
    return values_.data() + period * width_;
  }

 private:
  size_t width_ = 0;
  std::vector<T> values_;
};

// An inner problem in each lane: choose a path for each copy, so that each
// period's actions meet the constraints and the decayed gains are greatest.
//
// Give each copy, period and usage class a *charge*. The optimum is then at
// most the sum of each copy's best path with the charges paid, plus each
// period's most that a feasible joint action can collect. Charges that are
// linear in usage are the paper's prices. All is in units of the reward scale.
struct InnerBatch {
  explicit InnerBatch(const LaneLayout& layout) : layout(layout) {}

  // Makes every lane empty, on a path of these nodes.
  void Reset(std::vector<Node> path) {
    nodes = std::move(path);
    periods = static_cast<int>(nodes.size());
    posed = {};
    initial_states.fill(layout.model().InitialStates());
    decay.assign(periods, {});
    gain.Reset(periods, layout.actions());
    next.Reset(periods, layout.actions());
    price.Reset(periods, layout.resources().size());
    charge.Reset(periods, layout.classes());
    value.Reset(periods + 1, layout.states());
  }

  CopyStep Step(int period, int copy, float width) const {
    const Project& project = layout.model().copy(copy);
    return {project,
            project.stage(nodes[period]),
            layout.classes(copy, nodes[period]),
            gain[period] + layout.first_action(copy),
            next[period] + layout.first_action(copy),
            charge[period] + layout.first_class(copy),
            decay[period],
            value[period + 1] + layout.first_state(copy),
            width};
  }

  const LaneLayout& layout;
  int periods = 0;
  // By period. All lanes share them, and so their signal.
  std::vector<Node> nodes;
  // By lane: the decays of its own periods, unrounded. The last is 0.
  std::array<std::vector<double>, kLanes> posed;
  // By lane and copy.
  std::array<std::vector<int>, kLanes> initial_states;
  std::vector<Lanes> decay;
  PeriodRows<Lanes> gain;
  PeriodRows<NextLanes> next;
  // By resource, for usage in units of its scale.
  PeriodRows<Lanes> price;
  PeriodRows<Lanes> charge;
  // By state: see BackUp.
  PeriodRows<Lanes> value;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_INNER_BATCH_H_
