#ifndef WCDP_SOLVERS_FINITE_SIMULATION_PATH_H_
#define WCDP_SOLVERS_FINITE_SIMULATION_PATH_H_

#include <vector>

#include "absl/status/statusor.h"
#include "models/common/random.h"
#include "solvers/finite/core/policy.h"
#include "solvers/finite/simulation/transitions.h"

namespace wcdp {

// One period of a simulated path.
struct PathStep {
  // By copy. Actions go by their number in the project.
  std::vector<int> states;
  std::vector<int> actions;
  // Of all copies together, not discounted.
  double reward = 0;
};

// Follows a policy from any period and states, for `periods` periods or to the
// horizon. Fails if it breaks a constraint.
absl::StatusOr<std::vector<PathStep>> SimulatePath(
    const Transitions& transitions, const Policy& policy, int first_period,
    std::vector<int> states, int periods, const RandomStream& stream);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_SIMULATION_PATH_H_
