#ifndef WCDP_SOLVERS_ENTRANT_GAPS_H_
#define WCDP_SOLVERS_ENTRANT_GAPS_H_

#include "absl/status/status.h"
#include "solvers/solution.h"
#include "solvers/solver_options.h"

namespace wcdp {

// Adds the gap and the shortfall of a policy that was given or entered, if it
// has a line. The solution must have its bracket, and be that of `instance`.
absl::Status MeasureEntrant(const MethodRequest& request, AnyInstance& instance,
                            Solution* solution);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_ENTRANT_GAPS_H_
