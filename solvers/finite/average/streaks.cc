#include "solvers/finite/average/streaks.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/algorithm/container.h"
#include "absl/functional/function_ref.h"
#include "solvers/common/limits.h"
#include "solvers/finite/average/components.h"

namespace wcdp {
namespace {

constexpr int kMostStreaks = 8;
constexpr int kRandomTries = 32;

// What the paths have shown of one class.
class Territory {
 public:
  Territory(const Classes& classes, int k, absl::Span<const double> made,
            absl::Span<const double> start)
      : project_(classes.project(k)),
        stage_(project_.stages[0]),
        visits_(project_.num_states()),
        possible_(project_.num_actions()) {
    made = made.subspan(classes.first_move(k));
    for (int x = 0; x < visits_.size(); ++x) {
      for (int a = first(x); a < first(x + 1); ++a) visits_[x] += made[a];
      for (int a = first(x); a < first(x + 1); ++a)
        possible_[a] = visits_[x] == 0 || made[a] > 0;
    }
    const std::vector<bool> reached =
        Reachable(project_, possible_, start.subspan(classes.first_cell(k)));
    for (int x = 0; x < reached.size(); ++x) {
      if (reached[x]) states_.push_back(x);
    }
  }

  // Those that a copy can reach.
  const std::vector<int>& states() const { return states_; }
  double visits(int state) const { return visits_[state]; }

  // How much of the budgets a state's most frugal action takes.
  double Need(const Model& model, int state) const {
    double least = HUGE_VAL;
    for (int a = first(state); a < first(state + 1); ++a) {
      double need = 0;
      for (int l = 0; l < model.num_constraints(); ++l) {
        const Constraint& constraint = model.constraints()[l];
        need += (constraint.has_ceiling() ? 1 : -1) * stage_.Usage(a)[l] /
                constraint.scale;
      }
      least = std::min(least, need);
    }
    return least;
  }

  // One state of each end component among those that no path has met.
  std::vector<int> UnknownTraps() const {
    std::vector<bool> unmet(possible_.size());
    for (const int x : states_)
      std::fill(unmet.begin() + first(x), unmet.begin() + first(x + 1),
                visits_[x] == 0);
    const EndComponents components(project_, std::move(unmet));
    std::vector<int> traps(components.size);
    for (const int x : states_) {
      if (components.of_state[x] >= 0) traps[components.of_state[x]] = x;
    }
    return traps;
  }

  // By state: the fewest periods to `target`, or the number of states.
  std::vector<int> Distances(int target) const {
    CountWork(10.0 * stage_.next_state.size());
    std::vector<std::vector<int>> into(visits_.size());
    for (const int x : states_) {
      for (int a = first(x); a < first(x + 1); ++a) {
        for (int i = stage_.first_next[a];
             possible_[a] && i < stage_.first_next[a + 1]; ++i)
          into[stage_.next_state[i]].push_back(x);
      }
    }
    std::vector<int> distances(visits_.size(), project_.num_states());
    distances[target] = 0;
    std::vector<int> queue = {target};
    for (int i = 0; i < queue.size(); ++i) {
      for (const int x : into[queue[i]]) {
        if (distances[x] < project_.num_states()) continue;
        distances[x] = distances[queue[i]] + 1;
        queue.push_back(x);
      }
    }
    return distances;
  }

 private:
  int first(int state) const { return project_.first_action[state]; }

  const Project& project_;
  const Stage& stage_;
  std::vector<double> visits_;
  std::vector<bool> possible_;
  std::vector<int> states_;
};

std::vector<Territory> Survey(const Classes& classes,
                              absl::Span<const double> made) {
  const std::vector<double> start = classes.MeanStart();
  std::vector<Territory> territories;
  territories.reserve(classes.size());
  for (int k = 0; k < classes.size(); ++k)
    territories.emplace_back(classes, k, made, start);
  return territories;
}

// Adds the streak towards each class's target, unless it is there already.
void AddStreak(const Classes& classes,
               const std::vector<Territory>& territories,
               absl::FunctionRef<int(int k)> target,
               std::vector<Streak>* streaks) {
  std::vector<std::vector<int>> distances(classes.size());
  int farthest = 0;
  for (int k = 0; k < classes.size(); ++k) {
    distances[k] = territories[k].Distances(target(k));
    for (const int distance : distances[k]) {
      if (distance < distances[k].size())
        farthest = std::max(farthest, distance);
    }
  }
  Streak streak;
  for (const int k : classes.OfProjects()) {
    const Project& project = classes.model().projects()[streak.starts.size()];
    const Stage& stage = project.stages[0];
    const auto nearer = [&](int x, int y) {
      return distances[k][x] < distances[k][y];
    };
    int start = project.initial_state;
    for (const Project::Start& other : project.Starts())
      start = std::min(start, other.state, nearer);
    streak.starts.push_back(start);
    std::vector<int>& next = streak.next.emplace_back();
    for (int a = 0; a < project.num_actions(); ++a)
      next.push_back(*std::min_element(
          stage.next_state.begin() + stage.first_next[a],
          stage.next_state.begin() + stage.first_next[a + 1], nearer));
  }
  // The policy need not take the shortest way.
  streak.periods = std::max(8 + 4 * farthest,
                            streaks->empty() ? 0 : streaks->front().periods);
  for (Streak& other : *streaks) other.periods = streak.periods;
  if (!absl::c_linear_search(*streaks, streak))
    streaks->push_back(std::move(streak));
}

}  // namespace

std::vector<Streak> ExtremeStreaks(const AverageSimulation& simulation,
                                   absl::Span<const double> made) {
  const Classes& classes = simulation.classes;
  const std::vector<Territory> territories = Survey(classes, made);
  std::vector<Streak> streaks;
  const auto add_least =
      [&](absl::FunctionRef<double(int k, int state)> measure) {
        AddStreak(
            classes, territories,
            [&](int k) {
              return *absl::c_min_element(
                  territories[k].states(),
                  [&](int x, int y) { return measure(k, x) < measure(k, y); });
            },
            &streaks);
      };
  for (const double sign : {1, -1}) {
    add_least([&](int k, int x) {
      return sign * simulation.relaxed.terminal
                        .projects[classes.first_project(k)][0][x];
    });
    add_least([&](int k, int x) {
      return sign * territories[k].Need(classes.model(), x);
    });
  }
  add_least([&](int k, int x) { return territories[k].visits(x); });
  const RandomStream stream = simulation.stream.Child("streaks");
  for (int i = 0; i < kRandomTries && streaks.size() < kMostStreaks; ++i) {
    AddStreak(
        classes, territories,
        [&](int k) {
          const std::vector<int>& states = territories[k].states();
          return states[static_cast<int>(stream.Uniform(i, k) * states.size())];
        },
        &streaks);
  }
  return streaks;
}

std::vector<Streak> StreaksIntoTheUnknown(const AverageSimulation& simulation,
                                          absl::Span<const double> made) {
  const std::vector<Territory> territories = Survey(simulation.classes, made);
  std::vector<std::vector<int>> traps;
  size_t most = 0;
  for (const Territory& territory : territories) {
    most = std::max(most, traps.emplace_back(territory.UnknownTraps()).size());
    if (traps.back().empty()) traps.back() = {territory.states()[0]};
  }
  std::vector<Streak> streaks;
  for (size_t i = 0; i < std::min<size_t>(most, kMostStreaks); ++i)
    AddStreak(
        simulation.classes, territories,
        [&](int k) { return traps[k][i % traps[k].size()]; }, &streaks);
  return streaks;
}

}  // namespace wcdp
