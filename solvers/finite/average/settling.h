#ifndef WCDP_SOLVERS_FINITE_AVERAGE_SETTLING_H_
#define WCDP_SOLVERS_FINITE_AVERAGE_SETTLING_H_

#include "absl/status/statusor.h"
#include "solvers/finite/average/long_paths.h"

namespace wcdp {

// Lets each copy act alone, with the frequencies that the paths showed in each
// state. Returns its long-run shaped reward less its expected one over the
// measured periods, summed over the copies. Unlike the paths, this sees a
// change of regime that comes once in a million periods.
absl::StatusOr<double> UnsettledPart(const AverageSimulation& simulation,
                                     const Policy& policy,
                                     const LongPaths& paths,
                                     const PathSpan& span);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_AVERAGE_SETTLING_H_
