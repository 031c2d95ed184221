#ifndef WCDP_MODELS_FINITE_NODE_H_
#define WCDP_MODELS_FINITE_NODE_H_

#include <algorithm>

#include "models/finite/index_range.h"

namespace wcdp {

// A point at which the projects act: all that they share, and no action can
// change. Stages, budgets, multipliers and values are looked up by node, and
// Model::Successors says what may follow one.
//
// Each period is one node. Code that makes a node from a period's number relies
// on that; code that gets its nodes from Nodes, Successors or a scenario does
// not.
class Node {
 public:
  constexpr explicit Node(int period) : period_(period) {}

  bool operator==(const Node&) const = default;
  int period() const { return period_; }
  // Its row in a table. The last stands for all later nodes, which is how
  // discounted and finite-horizon problems share their code.
  int RowOf(int rows) const { return std::min(period_, rows - 1); }

 private:
  int period_;
};

inline constexpr Node kFirstNode(0);

// A node for each row of a table.
inline auto Nodes(int rows) {
  return IndexRange(0, rows, [](int period) { return Node(period); });
}

// The same, with each after its successors.
inline auto NodesBackward(int rows) {
  return IndexRange(0, rows, [rows](int i) { return Node(rows - 1 - i); });
}

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_NODE_H_
