#ifndef WCDP_SOLVERS_FINITE_EXACT_COUNTS_COUNT_MDP_H_
#define WCDP_SOLVERS_FINITE_EXACT_COUNTS_COUNT_MDP_H_

#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "solvers/finite/core/classes.h"
#include "solvers/finite/core/count_policy.h"

namespace wcdp {

// A whole problem as one project, whose states are those of its CountSpace.
// Each action is a *split*: how many copies of each class take each action. Its
// one usage is 0 at the nodes at which it is feasible, and 1 at the others.
struct CountMdp {
  struct Share {
    int k;
    int action;
    int copies;
  };
  // In the order of the moves.
  using Split = std::vector<Share>;

  Project project;
  // By action.
  std::vector<Split> splits;
};

// With every split that is feasible at some node.
absl::StatusOr<CountMdp> MakeCountMdp(const Classes& classes,
                                      double work_limit);

// With the one split that a stationary policy chooses in each state, for each
// signal.
absl::StatusOr<CountMdp> MakeCountChain(const Classes& classes,
                                        const CountPolicy::Counter& policy,
                                        double work_limit);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_EXACT_COUNTS_COUNT_MDP_H_
