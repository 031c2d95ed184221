#include "solvers/queueing/service_search.h"

#include <algorithm>
#include <cmath>
#include <queue>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "solvers/common/limits.h"
#include "solvers/queueing/queue_path.h"

namespace wcdp {
namespace {

// Periods in which the state stays as it is, up to and with the next event that
// may change it.
struct QuietSpell {
  double weight;
  QueueEvent last;
};

std::vector<QuietSpell> JoinQuietPeriods(const QueueEvents& events,
                                         double fastest_service) {
  std::vector<QuietSpell> spells;
  double weight = 0;
  for (const QueueEvent& event : events) {
    weight += event.weight;
    if (event.arrival == kNoClass && !event.Completes(fastest_service) &&
        &event != &events.back())
      continue;
    spells.push_back({weight, event});
    weight = 0;
  }
  return spells;
}

// A way into a spell: from the state at the opening before it.
struct Approach {
  bool operator<(const Approach& other) const { return cost > other.cost; }

  double cost;
  int spell;
  // Its place among the states that the search has met at openings.
  int from;
  // The class that loses a customer, or kNoClass.
  int departure;
};

}  // namespace

SearchedBound SearchServices(const GroupedValues& values,
                             const QueueEvents& events, int most_nodes) {
  using State = GroupedValues::State;
  const QueueModel& model = values.model();
  const std::vector<QuietSpell> spells =
      JoinQuietPeriods(events, model.fastest_service);
  // The greedy policy has no regret, so its cost is that of one path.
  double best = FollowGreedy(values, events);
  std::vector<State> openings = {values.Empty()};
  absl::flat_hash_set<std::pair<int, State>> reached;
  std::priority_queue<Approach> frontier;
  frontier.push({values.bound(), 0, 0, kNoClass});
  while (!frontier.empty() && frontier.top().cost < best) {
    const Approach approach = frontier.top();
    frontier.pop();
    double cost = approach.cost;
    int spell = approach.spell;
    State state = openings[approach.from];
    if (approach.departure != kNoClass)
      values.Depart(approach.departure, &state);
    if (!reached.emplace(spell, state).second) continue;
    if (reached.size() > most_nodes ||
        (reached.size() % 256 == 0 && TimeIsUp()))
      return {cost, false};
    CountWork(50.0 * model.size());

    double best_gain = 0;
    for (; spell < spells.size(); ++spell) {
      best_gain = values.BestGain(state);
      cost += spells[spell].weight * (values.IdleResidual(state) - best_gain);
      if (spells[spell].last.arrival == kNoClass) break;
      values.Arrive(spells[spell].last.arrival, &state);
    }
    if (spell + 1 >= spells.size()) {
      best = std::min(best, cost);
      continue;
    }

    const QueueEvent& opening = spells[spell].last;
    const auto offer = [&](double gain, int leaving) {
      const double total =
          cost + opening.weight * (best_gain - gain) / model.fastest_service;
      if (total < best)
        frontier.push(
            {total, spell + 1, static_cast<int>(openings.size()), leaving});
    };
    // All services that do not end lead to the same state.
    double staying_gain = state == openings[0] ? 0 : -HUGE_VAL;
    for (int number = 0; number < model.size(); ++number) {
      if (values.Length(state, number) == 0) continue;
      const double gain = values.Gain(state, number);
      if (opening.Completes(model.classes[number].service_rate)) {
        offer(gain, number);
      } else {
        staying_gain = std::max(staying_gain, gain);
      }
    }
    offer(staying_gain, kNoClass);
    openings.push_back(std::move(state));
  }
  return {best, true};
}

}  // namespace wcdp
