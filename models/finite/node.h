#ifndef WCDP_MODELS_FINITE_NODE_H_
#define WCDP_MODELS_FINITE_NODE_H_

#include <algorithm>
#include <cstdint>

namespace wcdp {

// A point at which the projects act: a period, and the state of the signal in
// it. Stages, budgets, multipliers and values are looked up by node, and
// Signal says which nodes there are and what may follow one.
//
// A table by node has one *row*, which stands for all nodes, or a row for each
// signal in each of some first periods.
class Node {
 public:
  // Of a model without a signal. In any table it is the row of that number.
  constexpr explicit Node(int period) : Node(period, 0, 1) {}
  constexpr Node(int period, int signal, int signals)
      : period_(period),
        signal_(static_cast<int16_t>(signal)),
        signals_(static_cast<int16_t>(signals)) {}

  bool operator==(const Node&) const = default;
  int period() const { return period_; }
  int signal() const { return signal_; }
  // The same node on a path whose earlier periods left these *balances*, one
  // for each constraint that carries over. They must outlive it. They change
  // only its budgets, and are otherwise 0.
  Node Carrying(const double* balances) const {
    Node node = *this;
    node.balances_ = balances;
    return node;
  }
  double balance(int index) const {
    return balances_ == nullptr ? 0 : balances_[index];
  }
  // Its row in a table. The last period's stand for all later ones, which is
  // how discounted and finite-horizon problems share their code.
  int RowOf(int rows) const {
    // This is in every simulation's innermost loop.
    if (signals_ == 1) [[likely]]
      return std::min(period_, rows - 1);
    const int64_t first =
        std::min<int64_t>(int64_t{period_} * signals_, rows - signals_);
    return std::max(0, static_cast<int>(first) + signal_);
  }

 private:
  int period_;
  int16_t signal_;
  int16_t signals_;
  const double* balances_ = nullptr;
};

// Under a signal it is the first row of a table, and need not be the start.
inline constexpr Node kFirstNode(0);

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_NODE_H_
