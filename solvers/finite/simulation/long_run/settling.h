#ifndef WCDP_SOLVERS_FINITE_SIMULATION_LONG_RUN_SETTLING_H_
#define WCDP_SOLVERS_FINITE_SIMULATION_LONG_RUN_SETTLING_H_

#include "absl/status/statusor.h"
#include "solvers/common/statistics.h"
#include "solvers/finite/simulation/long_run/long_paths.h"

namespace wcdp {

// How far below and above the paths' mean the long run may lie, beyond the
// sampling error; infinite if that cannot be told.
//
// Whatever can still happen after the burn-in does happen in the long run. So a
// run has *settled* only if a streak of luck, however unlikely, leaves no
// lasting mark on it. Its paths must have stopped drifting too, and each copy's
// own chain must have mixed.
absl::StatusOr<Unseen> FindTransientBias(const AverageSimulation& simulation,
                                         const Policy& policy,
                                         const LongPaths& paths,
                                         const PathSpan& span);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_SIMULATION_LONG_RUN_SETTLING_H_
