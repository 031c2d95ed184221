#ifndef WCDP_SOLVERS_FINITE_CORE_LISTED_ACTIONS_H_
#define WCDP_SOLVERS_FINITE_CORE_LISTED_ACTIONS_H_

#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/finite/context.h"
#include "models/finite/model.h"
#include "solvers/finite/core/policy.h"

namespace wcdp {

// Users number an action within its state, as their problem lists it, and
// solvers across the project. These cross over, and check what the user gave.

// What the policy does in these states.
absl::StatusOr<std::vector<int>> ListedActions(const Model& model,
                                               const MarkovPolicy& policy,
                                               const Context& context,
                                               absl::Span<const int> states);
absl::StatusOr<std::vector<int>> ListedActions(const Model& model,
                                               Policy::Agent& agent,
                                               const Context& context,
                                               absl::Span<const int> states);

// Finds the actions that a user's policy chose.
absl::Status FindActions(const Model& model, Node node,
                         absl::Span<const int> states,
                         absl::Span<const int> listed, absl::Span<int> actions);

// Whether whoever asks for its actions must give the period.
bool NeedsPeriod(const Model& model, const MarkovPolicy& policy);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_CORE_LISTED_ACTIONS_H_
