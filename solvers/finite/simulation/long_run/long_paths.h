#ifndef WCDP_SOLVERS_FINITE_SIMULATION_LONG_RUN_LONG_PATHS_H_
#define WCDP_SOLVERS_FINITE_SIMULATION_LONG_RUN_LONG_PATHS_H_

#include <vector>

#include "absl/status/statusor.h"
#include "solvers/common/outcome.h"
#include "solvers/finite/core/classes.h"
#include "solvers/finite/core/policy.h"
#include "solvers/finite/knapsack/knapsack.h"
#include "solvers/finite/lagrangian/average_lagrangian.h"
#include "solvers/finite/simulation/scenario.h"
#include "solvers/finite/simulation/transitions.h"

namespace wcdp {

// What simulating under average reward needs.
struct AverageSimulation {
  // With a signal, these and `relaxed` are those of Model::Folded, so a move
  // tells the signal too.
  const Classes& classes;
  const Knapsack& knapsack;
  const Transitions& transitions;
  const AverageLagrangian& relaxed;
  // Path i is child i.
  RandomStream stream;
  enum class Draws {
    // By counts for a policy that can be, where that is cheaper. Such paths
    // share no draws with the others.
    kCheapest,
    kByCopy,
    // For any policy: see CountedCopies.
    kByCounts,
  };
  Draws draws = Draws::kCheapest;
};

struct LongPaths {
  // The number of the first path.
  int first;
  // By path: the mean reward of the measured periods, and that of their second
  // half less that of their first.
  std::vector<double> means, drifts;
  // By move, over all paths: how often it was made in the burn-in, and after.
  std::vector<double> early, late;
};

// Simulates `count` paths from `first` on, in parallel. Projects of one class
// must have the same `rewards`. With `streaks`, one for each, they are all the
// path `first` but for those.
absl::StatusOr<LongPaths> FollowLongPaths(
    const AverageSimulation& simulation, const Policy& policy,
    const ActionTables& rewards, const PathSpan& span, int first, int count,
    absl::Span<const Streak> streaks = {});

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_SIMULATION_LONG_RUN_LONG_PATHS_H_
