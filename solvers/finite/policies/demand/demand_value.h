#ifndef WCDP_SOLVERS_FINITE_POLICIES_DEMAND_DEMAND_VALUE_H_
#define WCDP_SOLVERS_FINITE_POLICIES_DEMAND_DEMAND_VALUE_H_

#include <algorithm>
#include <memory>
#include <vector>

#include "Eigen/Core"
#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/core/separable_value.h"

namespace wcdp {

// Each state has *loads*, which sum up how much a copy in it will use of the
// budgets, and when. Their sum over the copies, less its usual value, is the
// *demand*. It foretells the prices of the coming periods.
inline constexpr int kLoads = 12;
using Demand = Eigen::Matrix<double, kLoads, 1>;
using Loads = Eigen::Matrix<float, kLoads, 1>;
// By project and state.
using LoadTables = std::vector<std::vector<Loads>>;

// The mean of a project's table at the state that follows an action.
inline Demand ExpectLoads(const Stage& stage, int action,
                          const std::vector<Loads>& table) {
  Demand mean = Demand::Zero();
  for (const Stage::Arc arc : stage.Arcs(action))
    mean += arc.probability * table[arc.state].cast<double>();
  return mean;
}

// What a state is worth to a copy that buys its usage at each period's clearing
// prices. Beyond its Lagrangian value, and in reward scales, that is
//   offset(state) + slopes(state) . demand.
struct DemandValue {
  struct Period {
    // With no loads, and nothing beyond the Lagrangian value.
    static Period Plain(const Model& model);

    Demand At(const Model& model, int signal,
              absl::Span<const int> states) const;
    // Its mean, given the node and the actions of the period before.
    Demand After(const Model& model, Node before,
                 absl::Span<const int> actions) const;
    // The mean of the next period's demand, before the actions are chosen.
    Demand Forecast(int signal, const Demand& demand) const {
      return drifts[signal] + carry.lazyProduct(demand);
    }
    double Worth(int project, int state, const Demand& demand) const {
      return offsets[project][state] +
             (*slopes)[project][state].cast<double>().dot(demand);
    }

    // Periods may share them.
    std::shared_ptr<const LoadTables> loads, slopes;
    // By project and state. DemandPolicy does not need them.
    std::vector<std::vector<double>> offsets;
    // By project: the size of its slopes in the states that it is mostly in.
    std::vector<double> spreads;
    // By signal: the usual sum of the loads, and the forecast at a demand of 0.
    std::vector<Demand> centres, drifts;
    // What the forecast keeps of the present demand.
    Eigen::Matrix<double, kLoads, kLoads> carry;
  };

  const Period& in(int period) const {
    return periods[std::min<size_t>(period, periods.size() - 1)];
  }
  // Null in the last period of a finite horizon.
  const Period* after(const Model& model, int period) const {
    return model.horizon() == period + 1 ? nullptr : &in(period + 1);
  }

  // Under average reward, that of the problem that stood in.
  double discount = 1;
  // Over an infinite horizon, the last stands for all later ones.
  std::vector<Period> periods;
  // By node of those periods: each action's reward and discounted next value,
  // at a demand of 0.
  ActionTables scores;
  // From which a knapsack's search starts.
  Multipliers prices;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_DEMAND_DEMAND_VALUE_H_
