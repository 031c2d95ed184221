#ifndef WCDP_SOLVERS_FINITE_MDP_AVERAGE_BEST_CLASSES_H_
#define WCDP_SOLVERS_FINITE_MDP_AVERAGE_BEST_CLASSES_H_

#include <vector>

#include "absl/status/statusor.h"
#include "models/finite/project.h"
#include "solvers/finite/mdp/average/components.h"

namespace wcdp {

// The best way to end up in the recurrent classes of a policy. By state.
struct BestClasses {
  std::vector<int> actions;
  std::vector<double> gain;
  // No way to end up in those classes gains more.
  std::vector<double> ceiling;
};

// Within an end component, any state can surely be reached. So each is one node
// of a stopping problem, whose reward is the gain of its best class. A state
// with no `allowed` action keeps its action and its gain.
absl::StatusOr<BestClasses> FindBestClasses(const Project& project,
                                            const std::vector<bool>& allowed,
                                            const EndComponents& components,
                                            const std::vector<int>& policy,
                                            const std::vector<double>& gain);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_MDP_AVERAGE_BEST_CLASSES_H_
