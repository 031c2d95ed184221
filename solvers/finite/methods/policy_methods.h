#ifndef WCDP_SOLVERS_FINITE_METHODS_POLICY_METHODS_H_
#define WCDP_SOLVERS_FINITE_METHODS_POLICY_METHODS_H_

#include "absl/status/statusor.h"
#include "solvers/common/row_policy.h"
#include "solvers/finite/methods/finite_instance.h"

namespace wcdp {

// Each builds a policy, and finds its value.
FiniteResult RunFittedPolicy(FiniteInstance& instance,
                             const FiniteOptions& options);
FiniteResult RunDemandPolicy(FiniteInstance& instance,
                             const FiniteOptions& options);
FiniteResult RunRollout(FiniteInstance& instance, const FiniteOptions& options);
FiniteResult RunGreedy(FiniteInstance& instance, const FiniteOptions& options);
FiniteResult RunReserving(FiniteInstance& instance,
                          const FiniteOptions& options);
FiniteResult RunRivals(FiniteInstance& instance, const FiniteOptions& options);
FiniteResult RunLpUpdate(FiniteInstance& instance,
                         const FiniteOptions& options);
FiniteResult RunPrimalDual(FiniteInstance& instance,
                           const FiniteOptions& options);
FiniteResult RunWhittle(FiniteInstance& instance, const FiniteOptions& options);
FiniteResult RunId(FiniteInstance& instance, const FiniteOptions& options);
FiniteResult RunFtva(FiniteInstance& instance, const FiniteOptions& options);
FiniteResult RunMyopic(FiniteInstance& instance, const FiniteOptions& options);

// Any policy's value under any criterion, on the instance's scenarios.
absl::StatusOr<Outcome> EvaluateOn(FiniteInstance& instance,
                                   const FiniteOptions& options,
                                   const Policy& policy);

// The line of one that cannot be saved.
FiniteResult EvaluateRandom(FiniteInstance& instance,
                            const FiniteOptions& options,
                            std::shared_ptr<const Policy> policy);

// The value of a caller's, which is asked about many paths at once.
absl::StatusOr<Outcome> EvaluateRows(FiniteInstance& instance,
                                     const FiniteOptions& options,
                                     RowPolicy& policy);

// A fit's policy's, under a total reward. The trained bound adds to it, so
// it is remembered.
absl::StatusOr<Outcome> ChosenPolicysValue(Simulation simulation,
                                           EvaluationOptions options,
                                           FiniteInstance::Chosen* chosen);

// Under average reward: a policy's mean on the very paths behind `other`, a
// BatchPolicy's outcome of EvaluateOn that has a span.
absl::StatusOr<SampleMean> FollowSamePaths(FiniteInstance& instance,
                                           const FiniteOptions& options,
                                           const Policy& policy,
                                           const Outcome& other);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_METHODS_POLICY_METHODS_H_
