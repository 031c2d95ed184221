#ifndef WCDP_MODELS_FINITE_SIGNAL_H_
#define WCDP_MODELS_FINITE_SIGNAL_H_

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "models/finite/index_range.h"
#include "models/finite/node.h"
#include "models/finite/problem.pb.h"
#include "models/finite/project.h"

namespace wcdp {

// The Markov chain that all projects share, and the nodes that it makes of the
// periods. A problem without one has a signal of one state.
class Signal {
 public:
  static constexpr int kMostStates = 1000;

  struct Successor {
    Node node;
    double probability;
  };

  Signal();
  static absl::StatusOr<Signal> Read(const Problem& frame);
  // Nothing for a signal of one state.
  void Write(Problem* frame) const;

  int size() const { return size_; }
  // As a project whose every state has one action.
  const Project& chain() const { return chain_; }
  // Its name in quotes, or else its number.
  std::string Describe(int state) const;

  // The same signal, which does not move in its first `periods` periods.
  Signal HeldFor(int periods) const;
  int held_periods() const { return held_periods_; }

  Node At(int period, int state) const { return {period, state, size_}; }
  Node AtRow(int row) const {
    return size_ == 1 ? Node(row) : At(row / size_, row % size_);
  }
  // A node for each row of a table.
  auto Nodes(int rows) const {
    return IndexRange(0, rows, [this](int row) { return AtRow(row); });
  }
  // The same, with each after its successors.
  auto NodesBackward(int rows) const {
    return IndexRange(0, rows,
                      [this, rows](int i) { return AtRow(rows - 1 - i); });
  }

  // The nodes that may come first, and those that may follow one. The last
  // period of a finite horizon is followed by nodes at which all values are 0.
  const std::vector<Successor>& Starts() const { return starts_; }
  auto Successors(Node node) const {
    const bool held = node.period() < held_periods_;
    const Stage& rows = chain_.stages[0];
    const int first = rows.first_next[node.signal()];
    return IndexRange(
        first, held ? first + 1 : rows.first_next[node.signal() + 1],
        [this, &rows, node, held](int k) {
          return held ? Successor{At(node.period() + 1, node.signal()), 1}
                      : Successor{At(node.period() + 1, rows.next_state[k]),
                                  rows.probability[k]};
        });
  }

  // By row of a table with whole periods: whether any node that it stands for
  // has a chance to come.
  std::vector<bool> Reached(int rows, std::optional<int> horizon) const;

 private:
  explicit Signal(Project chain);

  Project chain_;
  int size_;
  int held_periods_ = 0;
  std::vector<Successor> starts_;
};

// A list by signal must be empty, or have an entry for each of its states.
absl::Status CheckSignals(absl::string_view field, int size,
                          const Problem& frame);

// 1 without a signal.
inline int CountSignals(const Problem& frame) {
  return std::max(1, frame.signal().states_size());
}

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_SIGNAL_H_
