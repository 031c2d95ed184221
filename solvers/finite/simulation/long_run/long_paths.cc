#include "solvers/finite/simulation/long_run/long_paths.h"

#include <algorithm>
#include <array>
#include <mutex>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/finite/simulation/count_walk.h"
#include "solvers/finite/simulation/simulate.h"

namespace wcdp {

absl::StatusOr<LongPaths> FollowLongPaths(const AverageSimulation& simulation,
                                          const Policy& policy,
                                          const ActionTables& rewards,
                                          const PathSpan& span, int first,
                                          int count,
                                          absl::Span<const Streak> streaks) {
  const Classes& classes = simulation.classes;
  const Model& model = simulation.transitions.model();
  std::vector<double> reward_of;
  for (int k = 0; k < classes.size(); ++k) {
    const absl::Span<const double> row =
        rewards.Row(classes.first_project(k), kFirstNode);
    reward_of.insert(reward_of.end(), row.begin(), row.end());
  }
  using enum AverageSimulation::Draws;
  const CountPolicy* const counting = simulation.draws == kCheapest &&
                                              !model.has_signal() &&
                                              CountingIsCheaper(classes)
                                          ? policy.AsCounts()
                                          : nullptr;
  const int together =
      policy.AsBatch() == nullptr ? 1 : MostTogether(model, policy);
  const int middle = span.burn_in + span.measured() / 2;
  // By path: the burn-in's sum, and each half's.
  std::vector<std::array<double, 3>> sums(count);
  LongPaths paths{.first = first,
                  .early = std::vector<double>(classes.moves()),
                  .late = std::vector<double>(classes.moves())};
  const auto number = [&](int path) {
    return streaks.empty() ? first + path : first;
  };
  std::mutex mutex;
  const auto follow = [&](int batch) -> absl::Status {
    const int begin = batch * together;
    std::array<std::vector<double>, 2> made;
    made.fill(std::vector<double>(classes.moves()));
    const auto add = [&](int path, int period, int move, int copies) {
      sums[path][(period >= span.burn_in) + (period >= middle)] +=
          copies * reward_of[move];
      made[period >= span.burn_in][move] += copies;
    };
    if (counting != nullptr) {
      WCDP_RETURN_IF_ERROR(WalkByCounts(
          *counting, span.periods, simulation.stream.Child(number(begin)),
          [&](Node node, absl::Span<const int> taken) {
            for (int move = 0; move < taken.size(); ++move)
              add(begin, node.period(), move, taken[move]);
          },
          streaks.empty() ? nullptr : &streaks[begin]));
    } else {
      std::vector<Scenario> scenarios;
      for (int path = begin; path < std::min(count, begin + together); ++path) {
        scenarios.emplace_back(simulation.transitions,
                               HorizonRule{.truncation = span.periods - 1},
                               simulation.stream.Child(number(path)));
        if (simulation.draws == kByCounts)
          scenarios.back().set_counted(&classes);
        if (!streaks.empty()) scenarios.back().Impose(streaks[path]);
      }
      WCDP_RETURN_IF_ERROR(Follow(
          model, policy, scenarios,
          [&](int place, Node node, absl::Span<const int> actions) {
            CountWork(5.0 * actions.size());
            const auto add_move = [&](int c, int action) {
              add(begin + place, node.period(),
                  classes.first_move(classes.of_copy(c)) + action, 1);
            };
            const int signal = node.signal();
            for (int c = 0; c < actions.size(); ++c)
              add_move(
                  c,
                  actions[c] +
                      (signal == 0 ? 0 : signal * model.copy(c).num_actions()));
            if (model.has_signal()) add_move(model.num_copies(), signal);
          }));
    }
    // Whole numbers add up alike in any order.
    const std::lock_guard<std::mutex> lock(mutex);
    for (int move = 0; move < classes.moves(); ++move) {
      paths.early[move] += made[0][move];
      paths.late[move] += made[1][move];
    }
    return absl::OkStatus();
  };
  WCDP_RETURN_IF_ERROR(
      TryParallelFor((count + together - 1) / together, follow));
  for (const auto& [burn_in, before, after] : sums) {
    paths.means.push_back((before + after) / span.measured());
    paths.drifts.push_back(2 * (after - before) / span.measured());
  }
  return paths;
}

}  // namespace wcdp
