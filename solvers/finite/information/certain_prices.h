#ifndef WCDP_SOLVERS_FINITE_INFORMATION_CERTAIN_PRICES_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_CERTAIN_PRICES_H_

#include "absl/status/statusor.h"
#include "solvers/finite/policies/fitted/scaled_lagrangian.h"
#include "solvers/finite/simulation/evaluate.h"

namespace wcdp {

// A problem whose moves are certain is its own inner problem. Returns prices
// near the best for each of its first `periods` periods, in reward scales.
// Smoothing leaves them in the middle of the best ones, where fewest actions
// tie. The search starts from the path of `policy`.
absl::StatusOr<Multipliers> PriceCertainMoves(
    const Simulation& simulation, const ScaledLagrangian& lagrangian,
    const MarkovPolicy& policy, int periods);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_CERTAIN_PRICES_H_
