#include "solvers/finite/simulation/long_run/streaks.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "absl/algorithm/container.h"
#include "absl/functional/function_ref.h"
#include "solvers/common/limits.h"
#include "solvers/finite/mdp/average/components.h"

namespace wcdp {
namespace {

constexpr int kMostStreaks = 8;
constexpr int kRandomTries = 32;
// In so many last periods, a streak times the copies to arrive together.
constexpr int kTimedPeriods = 8;

// What the paths have shown of one class.
class VisitedGraph {
 public:
  VisitedGraph(const Classes& classes, int k, absl::Span<const double> made,
               absl::Span<const double> visits, absl::Span<const double> start)
      : project_(classes.project(k)),
        stage_(project_.stages[0]),
        visits_(visits.begin() + classes.first_cell(k),
                visits.begin() + classes.first_cell(k + 1)),
        possible_(project_.num_actions()) {
    made = made.subspan(classes.first_move(k));
    for (int x = 0; x < visits_.size(); ++x) {
      for (const int a : project_.Actions(x))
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
    for (const int a : project_.Actions(state)) {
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
    for (const int x : states_) {
      for (const int a : project_.Actions(x)) unmet[a] = visits_[x] == 0;
    }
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
      for (const int a : project_.Actions(x)) {
        if (!possible_[a]) continue;
        for (const Stage::Arc arc : stage_.Arcs(a))
          into[arc.state].push_back(x);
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

  // As Streak::next. Each action leads to the nearest state from which the
  // target is reached just in time whatever the copy is given; or else from
  // which it may be; or else to the nearest of all.
  std::vector<std::vector<int>> Outcomes(
      const std::vector<int>& distances) const {
    enum Timing { kSure, kPossible, kLate };
    CountWork(3.0 * kTimedPeriods * stage_.next_state.size());
    std::vector<std::vector<int>> outcomes(kTimedPeriods + 1);
    std::vector<Timing> timing(distances.size());
    for (int x = 0; x < timing.size(); ++x)
      timing[x] = distances[x] == 0 ? kSure : kLate;
    for (int left = 0; left <= kTimedPeriods; ++left) {
      const auto rank = [&](int x) {
        return std::pair(left < kTimedPeriods ? timing[x] : kLate,
                         distances[x]);
      };
      std::vector<Timing> sooner(timing.size());
      for (int x = 0; x < timing.size(); ++x) {
        Timing best = kLate, worst = kSure;
        for (const int a : project_.Actions(x)) {
          const int next = *std::min_element(
              stage_.Successors(a).begin(), stage_.Successors(a).end(),
              [&](int y, int z) { return rank(y) < rank(z); });
          outcomes[left].push_back(next);
          if (!possible_[a]) continue;
          best = std::min(best, timing[next]);
          worst = std::max(worst, timing[next]);
        }
        sooner[x] = best == worst ? best : kPossible;
      }
      timing = std::move(sooner);
    }
    return outcomes;
  }

 private:
  const Project& project_;
  const Stage& stage_;
  std::vector<double> visits_;
  std::vector<bool> possible_;
  std::vector<int> states_;
};

// `start` has a weight for each cell.
std::vector<VisitedGraph> VisitedGraphs(const Classes& classes,
                                        absl::Span<const double> made,
                                        absl::Span<const double> start) {
  const std::vector<double> visits = classes.ByCell(made);
  std::vector<VisitedGraph> graphs;
  graphs.reserve(classes.size());
  for (int k = 0; k < classes.size(); ++k)
    graphs.emplace_back(classes, k, made, visits, start);
  return graphs;
}

// Each of `aims` has a state for each class.
std::vector<Streak> StreaksTowards(const Classes& classes,
                                   const std::vector<VisitedGraph>& graphs,
                                   const std::set<std::vector<int>>& aims,
                                   int begin, bool placed) {
  std::vector<Streak> streaks;
  int farthest = 0;
  for (const std::vector<int>& targets : aims) {
    Streak& streak = streaks.emplace_back(Streak{.begin = begin});
    for (const int k : classes.OfProjects()) {
      const Project& project = classes.model().projects()[streak.starts.size()];
      const std::vector<int> distances = graphs[k].Distances(targets[k]);
      for (const int distance : distances) {
        if (distance < distances.size())
          farthest = std::max(farthest, distance);
      }
      int& start = streak.starts.emplace_back(project.initial_state);
      for (const Project::Start& other : project.Starts()) {
        if (distances[other.state] < distances[start]) start = other.state;
      }
      if (placed) start = targets[k];
      streak.next.push_back(graphs[k].Outcomes(distances));
    }
  }
  // The policy need not take the shortest way.
  for (Streak& streak : streaks)
    streak.end = begin + kTimedPeriods + 4 * farthest;
  return streaks;
}

}  // namespace

std::vector<Streak> ExtremeStreaks(const AverageSimulation& simulation,
                                   absl::Span<const double> made,
                                   absl::Span<const double> usual, int begin) {
  const Classes& classes = simulation.classes;
  const std::vector<VisitedGraph> graphs =
      VisitedGraphs(classes, made, classes.ByCell(usual));
  std::set<std::vector<int>> aims;
  const auto aim_at_least =
      [&](absl::FunctionRef<double(int k, int state)> measure) {
        std::vector<int> targets(classes.size());
        for (int k = 0; k < classes.size(); ++k)
          targets[k] = *absl::c_min_element(
              graphs[k].states(),
              [&](int x, int y) { return measure(k, x) < measure(k, y); });
        aims.insert(std::move(targets));
      };
  for (const double sign : {1, -1}) {
    aim_at_least([&](int k, int x) {
      return sign * simulation.relaxed.terminal
                        .projects[classes.first_project(k)][kFirstNode][x];
    });
    aim_at_least([&](int k, int x) {
      return sign * graphs[k].Need(classes.model(), x);
    });
  }
  aim_at_least([&](int k, int x) { return graphs[k].visits(x); });
  const RandomStream stream = simulation.stream.Child("streaks");
  for (int i = 0; i < kRandomTries && aims.size() < kMostStreaks; ++i)
    aim_at_least([&](int k, int x) { return stream.Uniform(i, k, x); });
  return StreaksTowards(classes, graphs, aims, begin, /*placed=*/false);
}

std::vector<Streak> StreaksIntoTheUnknown(const AverageSimulation& simulation,
                                          absl::Span<const double> made,
                                          bool placed) {
  const Classes& classes = simulation.classes;
  const std::vector<VisitedGraph> graphs =
      VisitedGraphs(classes, made, classes.MeanStart());
  std::vector<std::vector<int>> traps;
  size_t most = 0;
  for (const VisitedGraph& graph : graphs) {
    most = std::max(most, traps.emplace_back(graph.UnknownTraps()).size());
    if (traps.back().empty()) traps.back() = {graph.states()[0]};
  }
  std::set<std::vector<int>> aims;
  std::vector<int> targets(classes.size());
  for (size_t i = 0; i < std::min<size_t>(most, kMostStreaks); ++i) {
    for (int k = 0; k < classes.size(); ++k)
      targets[k] = traps[k][i % traps[k].size()];
    aims.insert(targets);
  }
  return StreaksTowards(classes, graphs, aims, 0, placed);
}

}  // namespace wcdp
