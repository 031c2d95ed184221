#ifndef WCDP_SOLVERS_FINITE_MDP_AVERAGE_STOPPING_H_
#define WCDP_SOLVERS_FINITE_MDP_AVERAGE_STOPPING_H_

#include <cmath>
#include <vector>

#include "absl/status/statusor.h"

namespace wcdp {

// A node of an optimal stopping problem in which nothing is earned on the way,
// and no policy can go on for ever.
struct StoppingNode {
  static constexpr int kStop = -1;

  struct Arc {
    int node;
    double probability;
  };

  // Minus infinity if one cannot stop here.
  double reward = -HUGE_VAL;
  // Each is taken until it leaves the node, so it lists only the arcs that do.
  std::vector<std::vector<Arc>> exits;
};

// By node.
struct StoppingRule {
  // A place in `exits`, or kStop.
  std::vector<int> choices;
  std::vector<double> values;
  // No policy earns more.
  std::vector<double> ceilings;
};

// Improves on the given choices. A try that succeeds once in 1e30 times shows
// no gain in double precision, yet repeating it succeeds surely. So the
// ceilings rest on no tolerance. Where they lie above the values, and the work
// is affordable, it solves again with 300 digits.
absl::StatusOr<StoppingRule> SolveStopping(
    const std::vector<StoppingNode>& nodes, std::vector<int> choices);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_MDP_AVERAGE_STOPPING_H_
