#include "solvers/finite/exact/counts/count_table_policy.h"

#include "models/common/status_macros.h"

namespace wcdp {

CountPolicy::Counter CountTablePolicy::StartCounting() const {
  return std::bind_front(&CountTablePolicy::LookUp, this);
}

absl::Status CountTablePolicy::LookUp(Node node, absl::Span<const int> counts,
                                      absl::Span<int> taken) const {
  const int choice =
      table_.Choice(classes().model(), node, space_.Number(counts));
  if (choice == ActionTable::kNone) return NoPolicyGoesOn(node);
  const int* listed = table_.joint_actions[choice].data();
  for (int k = 0; k < classes().size(); ++k) {
    const Project& project = classes().project(k);
    for (int x = 0; x < project.num_states(); ++x) {
      for (int i = 0; i < counts[classes().first_cell(k) + x]; ++i, ++listed) {
        const std::optional<int> action = project.FindAction(node, x, *listed);
        if (!action)
          return BadInput("the table gives action ", *listed,
                          " to a copy in state ", x,
                          ", which does not have it, or forbids it");
        ++taken[classes().first_move(k) + *action];
      }
    }
  }
  return absl::OkStatus();
}

}  // namespace wcdp
