#ifndef WCDP_SOLVERS_FINITE_EXACT_TABLE_POLICY_H_
#define WCDP_SOLVERS_FINITE_EXACT_TABLE_POLICY_H_

#include <optional>
#include <utility>
#include <vector>

#include "models/finite/model.h"
#include "solvers/finite/core/action_table.h"
#include "solvers/finite/core/joint_space.h"
#include "solvers/finite/core/policy.h"

namespace wcdp {

// Looks its actions up. The optimal policy is of this kind.
class TablePolicy : public MarkovPolicy {
 public:
  TablePolicy(const Model& model, ActionTable table)
      : model_(model),
        space_(model, Group::Whole(model)),
        table_(std::move(table)) {}

  const ActionTable& table() const { return table_; }

  absl::Status Choose(Node node, absl::Span<const int> states,
                      absl::Span<int> actions) const override;
  std::optional<int> stationary_from() const override {
    return model_.LastPeriod(table_.choices.size());
  }

 private:
  const Model& model_;
  const JointSpace space_;
  const ActionTable table_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_EXACT_TABLE_POLICY_H_
