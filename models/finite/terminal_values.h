#ifndef WCDP_MODELS_FINITE_TERMINAL_VALUES_H_
#define WCDP_MODELS_FINITE_TERMINAL_VALUES_H_

#include <cstdint>

#include "absl/status/status.h"
#include "absl/types/span.h"
#include "models/finite/problem.pb.h"
#include "models/finite/project.h"

namespace wcdp {

// Adds to the last period's rewards what the state after it is expected to pay,
// so that solvers can take all values at the horizon for 0. The earlier periods
// go on sharing their stages. `rewards` goes by the signal after that period
// and then by state, or is empty for none. `numbers` counts what the projects
// so far will store.
absl::Status AddTerminalRewards(const Problem& frame,
                                absl::Span<const double> rewards,
                                Project* project, int64_t* numbers);

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_TERMINAL_VALUES_H_
