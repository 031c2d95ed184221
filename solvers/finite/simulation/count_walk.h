#ifndef WCDP_SOLVERS_FINITE_SIMULATION_COUNT_WALK_H_
#define WCDP_SOLVERS_FINITE_SIMULATION_COUNT_WALK_H_

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "absl/types/span.h"
#include "models/common/random.h"
#include "solvers/finite/core/count_policy.h"
#include "solvers/finite/simulation/scenario.h"

namespace wcdp {

// For a model in which nothing carries over. Simulates one path from the start
// by drawing how many copies go to each cell, at a cost that does not grow with
// the copies. `visit` is shown how many made each move. A `streak` must treat
// the projects of a class alike, and needs a model without a signal.
absl::Status WalkByCounts(
    const CountPolicy& policy, int periods, const RandomStream& stream,
    absl::FunctionRef<void(Node node, absl::Span<const int> taken)> visit,
    const Streak* streak = nullptr);

// Whether that is cheaper than moving each copy.
bool CountingIsCheaper(const Classes& classes);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_SIMULATION_COUNT_WALK_H_
