#ifndef WCDP_SOLVERS_FINITE_SIMULATION_SIMULATE_H_
#define WCDP_SOLVERS_FINITE_SIMULATION_SIMULATE_H_

#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/core/policy.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/simulation/scenario.h"

namespace wcdp {

// Operations to move one copy on by one period.
inline constexpr double kCopyWork = 15;

// The weighted sum of the penalty's residuals along the policy's path. Added to
// H(x_0), it is an unbiased sample of the policy's value: see SeparablePenalty.
// Fails if the policy ever breaks a constraint.
absl::StatusOr<double> Simulate(const Model& model, const Policy& policy,
                                const SeparablePenalty& penalty,
                                const Scenario& scenario);

// The same, to the bit, for each of several scenarios. They go through the
// copies side by side, so that a project's tables are fetched from memory once
// for all of them. `work`, if not null, gets each one's part of CountWork's.
std::vector<absl::StatusOr<double>> SimulateTogether(
    const Model& model, const Policy& policy, const SeparablePenalty& penalty,
    absl::Span<const Scenario> scenarios, std::vector<double>* work = nullptr);

// The same for the residual of any value function.
using AnyResidual = absl::FunctionRef<double(
    Node node, absl::Span<const int> states, absl::Span<const int> actions)>;
absl::StatusOr<double> Simulate(const Model& model, const Policy& policy,
                                AnyResidual residual, const Scenario& scenario);
std::vector<absl::StatusOr<double>> SimulateTogether(
    const Model& model, const Policy& policy, AnyResidual residual,
    absl::Span<const Scenario> scenarios);

// Shows each period's actions on each scenario, which goes by its place.
absl::Status Follow(const Model& model, const Policy& policy,
                    absl::Span<const Scenario> scenarios,
                    absl::FunctionRef<void(int scenario, Node node,
                                           absl::Span<const int> actions)>
                        visit);

// How many scenarios are worth simulating together.
int MostTogether(const Model& model, const Policy& policy);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_SIMULATION_SIMULATE_H_
