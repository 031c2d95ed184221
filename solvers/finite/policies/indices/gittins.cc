#include "solvers/finite/policies/indices/gittins.h"

#include <cmath>
#include <queue>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/finite/mdp/state_elimination.h"

namespace wcdp {

bool IsRested(const Stage& stage, absl::Span<const BanditActions> pairs) {
  for (int x = 0; x < pairs.size(); ++x) {
    const int first = stage.first_next[pairs[x].passive];
    if (stage.first_next[pairs[x].passive + 1] != first + 1 ||
        stage.next_state[first] != x)
      return false;
  }
  return true;
}

absl::StatusOr<std::optional<std::vector<double>>> GittinsIndices(
    const Stage& stage, absl::Span<const BanditActions> pairs, double discount,
    double most_work) {
  const int size = static_cast<int>(pairs.size());
  std::vector<int> actions(size);
  std::vector<double> resting(size), reward(size), usage(size);
  for (int x = 0; x < size; ++x)
    resting[x] = stage.reward[pairs[x].passive] / (1 - discount);
  // By ratio. That only rises, so a state's latest entry comes first.
  std::priority_queue<std::pair<double, int>> queue;
  std::vector<double> queued(size);
  for (int x = 0; x < size; ++x) {
    const int a = actions[x] = pairs[x].active;
    if (a < 0) continue;
    // What a pull gains over resting for ever.
    reward[x] = stage.reward[a] + discount * stage.Expect(a, resting.data()) -
                resting[x];
    usage[x] = stage.usage[a];
    queue.emplace(queued[x] = reward[x] / usage[x], x);
  }
  StateElimination chain(stage, actions, discount);
  std::vector<double> index(size, -HUGE_VAL);
  while (!queue.empty()) {
    const int x = queue.top().second;
    queue.pop();
    if (index[x] != -HUGE_VAL) continue;
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    if (chain.work() > most_work || chain.arcs() > kMostEliminationArcs)
      return std::nullopt;
    index[x] = reward[x] / usage[x];
    chain.Eliminate(x, {&reward, &usage});
    for (const int source : chain.sources(x)) {
      if (const double ratio = reward[source] / usage[source];
          ratio > queued[source])
        queue.emplace(queued[source] = ratio, source);
    }
  }
  return index;
}

}  // namespace wcdp
