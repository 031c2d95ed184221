#ifndef WCDP_SOLVERS_FINITE_POLICIES_TABLE_POLICY_H_
#define WCDP_SOLVERS_FINITE_POLICIES_TABLE_POLICY_H_

#include <optional>
#include <utility>
#include <vector>

#include "models/finite/model.h"
#include "solvers/finite/joint_space.h"
#include "solvers/finite/policies/policy.h"
#include "solvers/finite/separable_value.h"

namespace wcdp {

// A joint action for each period and joint state.
struct ActionTable {
  // For a state from which no policy can meet the constraints in every period.
  static constexpr int kNone = -1;

  // Each gives every copy's action, by its number within its state as the
  // Problem lists it.
  std::vector<std::vector<int>> joint_actions;
  // By period and joint state, numbered as in JointSpace: a place in
  // `joint_actions`, or kNone.
  ByPeriod<std::vector<int>> choices;
};

// The error for a state whose choice is kNone.
absl::Status NoPolicyGoesOn(int period);

// Looks its actions up. The optimal policy is of this kind.
class TablePolicy : public MarkovPolicy {
 public:
  TablePolicy(const Model& model, ActionTable table)
      : model_(model),
        space_(model, Group::Whole(model)),
        table_(std::move(table)) {}

  const ActionTable& table() const { return table_; }

  absl::Status Choose(int period, absl::Span<const int> states,
                      absl::Span<int> actions) const override;
  std::optional<int> stationary_from() const override {
    return table_.choices.size() - 1;
  }

 private:
  const Model& model_;
  const JointSpace space_;
  const ActionTable table_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_TABLE_POLICY_H_
