#include "solvers/finite/core/action_table.h"

#include "absl/strings/str_cat.h"

namespace wcdp {

absl::Status NoPolicyGoesOn(Node node) {
  return absl::FailedPreconditionError(absl::StrCat(
      "from these states in period ", node.period(),
      ", no policy can be sure to meet the constraints in every period"));
}

int JointActionNumbers::Of(const std::vector<int>& listed) {
  const auto [entry, added] = places_.try_emplace(listed, places_.size());
  if (added) table_.joint_actions.push_back(listed);
  return entry->second;
}

}  // namespace wcdp
