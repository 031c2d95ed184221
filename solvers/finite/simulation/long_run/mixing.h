#ifndef WCDP_SOLVERS_FINITE_SIMULATION_LONG_RUN_MIXING_H_
#define WCDP_SOLVERS_FINITE_SIMULATION_LONG_RUN_MIXING_H_

#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "solvers/finite/simulation/long_run/long_paths.h"

namespace wcdp {

// How far the measured periods still lie from the long run, if each copy acts
// alone with the frequencies that were seen in each state. Unlike the paths,
// this sees a change of regime that comes once in a million periods.
struct MixingError {
  // The long-run shaped reward less the expected one, over all copies.
  double reward = 0;
  // The greatest share of a class that has yet to move to where it ends up.
  double share = 0;
  // The long-run number of copies in states that the first of `made` did not
  // meet.
  double elsewhere = 0;
};

// Each of `made` counts some paths' moves. A state goes by the first that met
// it.
absl::StatusOr<MixingError> FindMixingError(
    const AverageSimulation& simulation,
    absl::Span<const std::vector<double>> made, const PathSpan& span);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_SIMULATION_LONG_RUN_MIXING_H_
