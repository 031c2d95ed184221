#ifndef WCDP_SOLVERS_FINITE_EXACT_POLICY_VALUE_H_
#define WCDP_SOLVERS_FINITE_EXACT_POLICY_VALUE_H_

#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "solvers/finite/core/policy.h"

namespace wcdp {

// A policy's value from its own Bellman equation on the joint states, to the
// precision of IterateValues; -infinity if it can run out of feasible actions.
// ResourceExhausted if that takes more than `most_work` operations, or if the
// policy is not known to become stationary.
absl::StatusOr<double> ExactPolicyValue(const Model& model,
                                        const MarkovPolicy& policy,
                                        double most_work);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_EXACT_POLICY_VALUE_H_
