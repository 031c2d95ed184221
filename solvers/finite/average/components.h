#ifndef WCDP_SOLVERS_FINITE_AVERAGE_COMPONENTS_H_
#define WCDP_SOLVERS_FINITE_AVERAGE_COMPONENTS_H_

#include <vector>

#include "absl/types/span.h"
#include "models/finite/project.h"

namespace wcdp {

// What the graph of a project's first stage says of the long run. Unlike any
// number of sweeps, it sees an arc however small its probability.

// For each state, the number of its recurrent class under these actions, or -1
// if it is transient.
std::vector<int> RecurrentClasses(const Stage& stage,
                                  absl::Span<const int> actions);

// By state: whether the `allowed` actions can lead there from a state with a
// positive `start`.
std::vector<bool> Reachable(const Project& project,
                            const std::vector<bool>& allowed,
                            absl::Span<const double> start);

// Those of the `allowed` actions that some policy could go on taking for ever:
// the actions of the end components.
std::vector<bool> LastingActions(const Project& project,
                                 std::vector<bool> allowed);

// Those of them that cannot lead to a state with none.
std::vector<bool> SafeActions(const Project& project,
                              std::vector<bool> allowed);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_AVERAGE_COMPONENTS_H_
