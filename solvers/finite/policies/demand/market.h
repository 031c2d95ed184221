#ifndef WCDP_SOLVERS_FINITE_POLICIES_DEMAND_MARKET_H_
#define WCDP_SOLVERS_FINITE_POLICIES_DEMAND_MARKET_H_

#include <array>
#include <vector>

#include "Eigen/Core"
#include "absl/types/span.h"
#include "solvers/finite/core/distinct_rows.h"
#include "solvers/finite/knapsack/knapsack.h"
#include "solvers/finite/policies/demand/demand_value.h"

namespace wcdp {

// Clears one period's budgets in a few joint states, and values every state of
// every project at the prices that result. Each joint state has a *lane* of the
// processor's vectors.
class Market {
 public:
  static constexpr int kLanes = 16;
  using Lanes = Eigen::Array<float, kLanes, 1>;
  // By load.
  using DemandLanes = std::array<Lanes, kLoads>;

  struct Situation {
    // By copy.
    absl::Span<const int> states;
    // The mean of the next period's demand.
    Demand forecast;
  };

  // With `lumps`, a usage's price is half-way from the clearing prices to what
  // the rivals' best whole choices lose by it. The whole way would overrate a
  // copy's hold on the market, since they can also give way in later periods.
  Market(const Knapsack& knapsack, const DistinctRows& rows,
         bool lumps = false);

  // Of one call of Clear, beyond its knapsacks.
  static double Work(const Model& model);
  // The demand's term in a state's worth.
  static Lanes Weigh(const Loads& slopes, const DemandLanes& demand) {
    Lanes sum = slopes[0] * demand[0];
    for (int k = 1; k < kLoads; ++k) sum += slopes[k] * demand[k];
    return sum;
  }

  // By the value's scores and prices, and by the slopes of `next`, which is
  // null at a finite horizon. It takes up to kLanes situations.
  void Clear(Node node, const DemandValue& value,
             const DemandValue::Period* next,
             absl::Span<const Situation> situations);

  // By constraint.
  const std::vector<double>& prices(int lane) const { return prices_[lane]; }
  // By copy: what it buys at them.
  const std::vector<int>& actions(int lane) const { return actions_[lane]; }
  // By action: its score less its price.
  const std::vector<Lanes>& scores(int project) const {
    return scores_[project];
  }
  // By state: the best of those.
  const std::vector<Lanes>& values(int project) const {
    return values_[project];
  }
  // By action: adds the lanes in which it is the best of its state.
  void CountChoices(int project, absl::Span<double> counts) const;

 private:
  void ScoreActions(Node node, int project, absl::Span<const double> usual,
                    const LoadTables* slopes, const DemandLanes& forecast);
  void ClearLane(Node node, int lane, absl::Span<const int> states,
                 absl::Span<const double> start);
  void ChargeLumps(Node node, int lane);
  void ValueStates(Node node, int project, absl::Span<const Lanes> prices);

  const Model& model_;
  const Knapsack& knapsack_;
  const DistinctRows& rows_;
  const bool lumps_;
  const double work_;
  int lanes_ = 0;
  // By project, and then by action or state.
  std::vector<std::vector<Lanes>> scores_, values_;
  std::array<std::vector<double>, kLanes> prices_;
  std::array<std::vector<int>, kLanes> actions_;
  // Scratch.
  std::vector<Lanes> by_state_, by_row_;
  std::vector<std::vector<double>> lane_scores_, rest_;
  std::vector<ChoiceSet> options_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_DEMAND_MARKET_H_
