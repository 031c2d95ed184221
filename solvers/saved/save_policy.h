#ifndef WCDP_SOLVERS_SAVED_SAVE_POLICY_H_
#define WCDP_SOLVERS_SAVED_SAVE_POLICY_H_

#include <string>

#include "absl/status/statusor.h"
#include "models/finite/problem.pb.h"
#include "models/network/network.pb.h"
#include "solvers/saved/saved_policy.pb.h"
#include "solvers/solution.h"

namespace wcdp {

// The policy of the line with this label, in a solution of this problem. With
// no label it is the optimal one if `exact` kept that, and otherwise the best
// policy.
absl::StatusOr<SavedPolicy> SavePolicy(const Problem& problem,
                                       const Solution& solution,
                                       const std::string& label = "");
absl::StatusOr<SavedPolicy> SavePolicy(const Network& network,
                                       const Solution& solution,
                                       const std::string& label = "");

// A network's policy that solves again depends on the seats that were left at
// those times, and not only on those left now.
absl::Status CheckCanBeSaved(int solves);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_SAVED_SAVE_POLICY_H_
