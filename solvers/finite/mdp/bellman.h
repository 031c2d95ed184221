#ifndef WCDP_SOLVERS_FINITE_MDP_BELLMAN_H_
#define WCDP_SOLVERS_FINITE_MDP_BELLMAN_H_

#include <array>
#include <cmath>
#include <limits>
#include <vector>

#include "absl/algorithm/container.h"
#include "models/finite/project.h"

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

// Several sums side by side let the processor overlap their additions.
inline double ExpectOverAll(const Stage& stage, int action,
                            const std::vector<double>& values) {
  constexpr int kSums = 16;
  const int size = static_cast<int>(values.size());
  const double* const row = &stage.probability[stage.first_next[action]];
  std::array<double, kSums> sums = {};
  int y = 0;
  for (; y + kSums <= size; y += kSums) {
    for (int i = 0; i < kSums; ++i) sums[i] += row[y + i] * values[y + i];
  }
  for (; y < size; ++y) sums[0] += row[y] * values[y];
  return absl::c_accumulate(sums, 0.0);
}

// Stage::Expect. A row that has every state needs no state numbers.
inline double ExpectQuickly(const Stage& stage, int action,
                            const std::vector<double>& values) {
  return stage.Arcs(action).size() < values.size()
             ? stage.Expect(action, values.data())
             : ExpectOverAll(stage, action, values);
}

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_MDP_BELLMAN_H_
