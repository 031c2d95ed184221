#include "solvers/finite/exact/table_policy.h"

#include "models/common/status_macros.h"

namespace wcdp {

absl::Status TablePolicy::Choose(Node node, absl::Span<const int> states,
                                 absl::Span<int> actions) const {
  const int choice = table_.Choice(model_, node, space_.Number(states));
  if (choice == ActionTable::kNone) return NoPolicyGoesOn(node);
  for (int c = 0; c < states.size(); ++c) {
    const int listed = table_.joint_actions[choice][c];
    const std::optional<int> action =
        model_.copy(c).FindAction(node, states[c], listed);
    if (!action)
      return BadInput("the table gives copy ", c, " action ", listed,
                      ", which its state ", states[c],
                      " does not have, or forbids");
    actions[c] = *action;
  }
  return absl::OkStatus();
}

}  // namespace wcdp
