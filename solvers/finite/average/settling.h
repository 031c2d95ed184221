#ifndef WCDP_SOLVERS_FINITE_AVERAGE_SETTLING_H_
#define WCDP_SOLVERS_FINITE_AVERAGE_SETTLING_H_

#include "absl/status/statusor.h"
#include "solvers/common/statistics.h"
#include "solvers/finite/average/long_paths.h"

namespace wcdp {

// How far below and above the paths' mean the long run may lie, beyond the
// sampling error; infinite if that cannot be told.
//
// Whatever can happen does happen in the long run. So a run has *settled* only
// if its past no longer shows: paths that began with a streak of luck, however
// unlikely, must have come back to the same mean. The mean must have stopped
// drifting too, and each copy's own chain must have mixed.
absl::StatusOr<Unseen> FindDoubt(const AverageSimulation& simulation,
                                 const Policy& policy, const LongPaths& paths,
                                 const PathSpan& span);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_AVERAGE_SETTLING_H_
