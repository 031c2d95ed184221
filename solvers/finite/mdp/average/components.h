#ifndef WCDP_SOLVERS_FINITE_MDP_AVERAGE_COMPONENTS_H_
#define WCDP_SOLVERS_FINITE_MDP_AVERAGE_COMPONENTS_H_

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

// An *end component* is a largest set of states in which some policy could stay
// for ever, and visit them all. Every policy ends up in one.
struct EndComponents {
  // Of the `allowed` actions.
  EndComponents(const Project& project, std::vector<bool> allowed);

  int size = 0;
  // By state: its component, or -1.
  std::vector<int> of_state;
  // By action: whether it surely stays in its component.
  std::vector<bool> lasting;
};

// Changes `actions` throughout the end components that have a `target` state,
// so that one is surely reached. The targets keep their own.
void SteerTo(const Project& project, const EndComponents& components,
             const std::vector<bool>& target, std::vector<int>* actions);

// Those of the `allowed` actions that cannot lead to a state with none.
std::vector<bool> SafeActions(const Project& project,
                              std::vector<bool> allowed);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_MDP_AVERAGE_COMPONENTS_H_
