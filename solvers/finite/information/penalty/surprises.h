#ifndef WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_SURPRISES_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_SURPRISES_H_

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "absl/types/span.h"
#include "models/common/random.h"
#include "solvers/finite/information/inner/by_graph/cell_knapsack.h"
#include "solvers/finite/information/penalty/coupling.h"
#include "solvers/finite/policies/demand/market.h"

namespace wcdp {

// What a state proves to be worth to a copy, once its rivals' states are known,
// beyond what the demand foretold. The first part is what the clearing prices
// add. The second is what it adds to that to pay what the rivals' best whole
// choices lose.
using Surprise = Eigen::Vector2d;

// Those of one period. Lane 0 has the states that came, and the other lanes
// have fresh draws of them under the same signal.
class Surprises {
 public:
  // Without a `grid`, the second part is 0.
  Surprises(const ClassLayout& layout, const Knapsack& knapsack,
            const DistinctRows& rows, const DemandValue& value,
            const Coupling& coupling, const RoundedGrid* grid);

  // For a scenario's first period, which needs only the prices.
  void Start(Node node, absl::Span<const int> states);
  // For the period after that in which the reference took `actions`.
  void Find(Node before, absl::Span<const int> actions, Node node,
            absl::Span<const int> states, const RandomStream& stream);

  // By constraint, and for the states that came.
  const std::vector<double>& prices() const { return market_.prices(0); }

  // The rest is for one copy at a time, given the row that the reference took.
  void TurnTo(int copy, Coupling::Row reference);
  Surprise Actual(int state) { return Of(state).row(0).cast<double>(); }
  // An estimate of its mean, given that the reference's copy goes to that place
  // of its row.
  Surprise Given(int state, int place) {
    if (drawn_[place] == 0) return Surprise::Zero();
    const Parts& parts = Of(state);
    return {(parts.col(0) * weights_[place]).sum(),
            (parts.col(1) * weights_[place]).sum()};
  }

 private:
  static constexpr int kDraws = Market::kLanes - 1;
  using Parts = Eigen::Array<float, Market::kLanes, 2>;

  void Clear(Node node, int lanes);
  void FindLumpCosts(int lane);
  Parts Unshifted(int state) const;
  const Parts& Of(int state) {
    if (known_[state] != turn_) Learn(state);
    return surprises_[state];
  }
  void Learn(int state);

  const Model& model_;
  const ClassLayout& layout_;
  const DistinctRows& rows_;
  const DemandValue& value_;
  const Coupling& coupling_;
  Market market_;
  std::optional<CellKnapsack> knapsack_;
  Node node_ = kFirstNode;
  // By lane and copy.
  std::array<std::vector<int>, Market::kLanes> states_;
  // By copy and lane: the place of the fresh draw in the reference's row.
  std::vector<std::array<int, Market::kLanes>> places_;
  Market::DemandLanes demands_;
  // By class: what the rivals lose by it, less its price.
  std::vector<Market::Lanes> lump_costs_;
  std::vector<double> scores_;

  int copy_ = 0;
  // The surprise of the copy's own state in each lane, from which the others
  // are counted.
  Parts level_;
  // By place in the reference's row: whether a lane drew it, and each lane's
  // weight.
  std::vector<char> drawn_;
  std::vector<Market::Lanes> weights_;
  // By state, once `known_` has this `turn_`.
  std::vector<Parts> surprises_;
  std::vector<int64_t> known_;
  int64_t turn_ = 0;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_SURPRISES_H_
