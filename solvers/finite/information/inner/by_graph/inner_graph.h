#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_INNER_GRAPH_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_INNER_GRAPH_H_

#include <algorithm>
#include <cmath>
#include <vector>

#include "absl/status/statusor.h"
#include "models/finite/node.h"

namespace wcdp {

// One period of an inner problem. A *vertex* is a copy in a state that it can
// reach on this scenario, and an *edge* is an action from there. The problem is
// to choose a path for each copy, so that each period's actions meet the
// constraints and the decayed gains are greatest. All is in reward scales.
struct Layer {
  struct Edge {
    // Among this layer's vertices, and among the next one's.
    int from, to;
    // See ClassLayout.
    int usage_class;
    float gain;
  };

  Node node = kFirstNode;
  // The next period's weight over this one's; 0 in the last.
  double decay = 0;
  int vertices = 0, next_vertices = 0;
  // Copy by copy, and vertex by vertex.
  std::vector<Edge> edges;
  // By copy, and then the end.
  std::vector<int> first_edge;
  // By copy: its edge on the *reference*, a feasible path whose edges gain 0.
  std::vector<int> references;
  // By resource, for a usage of its scale: where the search starts.
  std::vector<double> prices;
};

// An edge's gain, no less than `gain`, so that the bound stays one.
inline float RoundUpGain(double gain) {
  constexpr double kLowestGain = -1e15;
  return static_cast<float>(
      std::max(gain + std::abs(gain) * 0x1p-23, kLowestGain));
}

// An inner problem that is posed a period at a time, so that a long one need
// never be in memory as a whole. In period 0 each copy has one vertex.
class InnerGraph {
 public:
  // How much of a copy takes an edge in the solution.
  struct Flow {
    int copy, edge;
    double share;
  };

  virtual ~InnerGraph() = default;

  // Not to be called after a layer whose decay is 0.
  virtual absl::StatusOr<Layer> Next() = 0;

  // For each layer in turn, the Charges by which its part of the bound is
  // counted: see window.h.
  virtual void Charged(const Layer& /*layer*/,
                       const std::vector<double>& /*prices*/,
                       const std::vector<double>& /*by_class*/) {}

  // Whether Solved is to be called.
  virtual bool wants_solution() const { return false; }
  // For each layer in turn, with the prices that were found for it. A copy
  // that keeps to the reference may be left out of the flows.
  virtual void Solved(const Layer& /*layer*/,
                      const std::vector<Flow>& /*flows*/) {}
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_INNER_GRAPH_H_
