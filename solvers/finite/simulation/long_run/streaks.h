#ifndef WCDP_SOLVERS_FINITE_SIMULATION_LONG_RUN_STREAKS_H_
#define WCDP_SOLVERS_FINITE_SIMULATION_LONG_RUN_STREAKS_H_

#include <vector>

#include "absl/types/span.h"
#include "solvers/finite/simulation/long_run/long_paths.h"
#include "solvers/finite/simulation/scenario.h"

namespace wcdp {

// Streaks that drive all copies of each class towards one state. They go by the
// graph of the actions that a copy can be given: those that it was given where
// some path has been, and any elsewhere. `made` counts the paths' moves. All
// streaks of a list are equally long.

// From period `begin`, when the copies are as in the moves `usual`: towards the
// worst states and the best, those that need most of the budgets and least, the
// rarest, and others at random.
std::vector<Streak> ExtremeStreaks(const AverageSimulation& simulation,
                                   absl::Span<const double> made,
                                   absl::Span<const double> usual, int begin);

// From the start: towards states that no path has met, and among which a copy
// could stay for ever. None if there are no such states. The way there may need
// actions that the policy seldom takes, so the copies can be `placed` there
// instead.
std::vector<Streak> StreaksIntoTheUnknown(const AverageSimulation& simulation,
                                          absl::Span<const double> made,
                                          bool placed);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_SIMULATION_LONG_RUN_STREAKS_H_
