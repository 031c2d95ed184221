#ifndef WCDP_SOLVERS_FINITE_CORE_ACTION_TABLE_H_
#define WCDP_SOLVERS_FINITE_CORE_ACTION_TABLE_H_

#include <map>
#include <vector>

#include "absl/status/status.h"
#include "solvers/finite/core/separable_value.h"

namespace wcdp {

// A joint action for each node and joint state.
struct ActionTable {
  // For a state from which no policy can meet the constraints in every period.
  static constexpr int kNone = -1;

  // Each gives every copy's action, by its number within its state as the
  // Problem lists it.
  std::vector<std::vector<int>> joint_actions;
  // By node and joint state, numbered as in JointSpace: a place in
  // `joint_actions`, or kNone.
  ByNode<std::vector<int>> choices;
  // For each constraint that carries over, and each period: the balances that
  // it knows, in rising order. Each joint state then has a choice for each
  // place in the longest of a constraint's lists, with the last constraint's
  // varying fastest.
  std::vector<ByNode<std::vector<double>>> balances;

  // For each joint state.
  double CountBalances() const;
  // A balance that is not listed counts as the next lower one.
  int Choice(const Model& model, Node node, int state) const;
};

// The error for a state whose choice is kNone.
absl::Status NoPolicyGoesOn(Node node);

// Lists each distinct joint action of a table once.
class JointActionNumbers {
 public:
  explicit JointActionNumbers(ActionTable* table) : table_(*table) {}

  // Its place in the table's `joint_actions`, to which a new one is added.
  int Of(const std::vector<int>& listed);

 private:
  ActionTable& table_;
  std::map<std::vector<int>, int> places_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_CORE_ACTION_TABLE_H_
