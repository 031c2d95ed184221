#ifndef WCDP_SOLVERS_FINITE_MDP_BELLMAN_H_
#define WCDP_SOLVERS_FINITE_MDP_BELLMAN_H_

#include <cmath>
#include <limits>
#include <vector>

#include "models/finite/project.h"
#include "solvers/common/product_kernel.h"

namespace wcdp {

// What the solvers of Bellman's equation share.

// The value of a state from which the constraints cannot always be met.
inline constexpr double kDead = -std::numeric_limits<double>::infinity();

// A reward raised by a share of its size, to measure what rounding can do.
inline double Inflated(double reward, double inflation) {
  return reward + inflation * std::abs(reward);
}

// The mean number of next states, over a stage's actions.
inline double RowLength(const Stage& stage) {
  return static_cast<double>(stage.next_state.size()) / stage.reward.size();
}

// Stage::Expect. A row that has every state needs no state numbers.
inline double ExpectQuickly(const Stage& stage, int action,
                            const std::vector<double>& values) {
  return stage.Arcs(action).size() < values.size()
             ? stage.Expect(action, values.data())
             : LongDot(static_cast<int>(values.size()),
                       &stage.probability[stage.first_next[action]],
                       values.data());
}

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_MDP_BELLMAN_H_
