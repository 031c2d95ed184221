#ifndef WCDP_SOLVERS_SAVED_SAVE_POLICY_H_
#define WCDP_SOLVERS_SAVED_SAVE_POLICY_H_

#include <string>

#include "absl/status/statusor.h"
#include "models/finite/problem.pb.h"
#include "models/network/network.pb.h"
#include "solvers/saved/saved_policy.pb.h"
#include "solvers/solution.h"

namespace wcdp {

// The line with this label, if it has a policy. With no label it is `exact` if
// that kept the optimal policy, and otherwise the best policy.
absl::StatusOr<const Line*> ChoosePolicy(const Solution& solution,
                                         const std::string& label);

// All that is saved of such a line, but for the model and the rule.
SavedPolicy DescribePolicy(const Solution& solution, const Line& line);

// The policy that ChoosePolicy gives, in a solution of this problem.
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
