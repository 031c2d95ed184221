#include "solvers/finite/core/action_table.h"

#include <algorithm>

#include "absl/strings/str_cat.h"

namespace wcdp {

namespace {

int Longest(const ByNode<std::vector<double>>& lists) {
  size_t longest = 0;
  for (const std::vector<double>& list : lists.stages)
    longest = std::max(longest, list.size());
  return static_cast<int>(longest);
}

}  // namespace

double ActionTable::CountBalances() const {
  double count = 1;
  for (const ByNode<std::vector<double>>& lists : balances)
    count *= Longest(lists);
  return count;
}

int ActionTable::Choice(const Model& model, Node node, int state) const {
  for (int i = 0; i < balances.size(); ++i) {
    const std::vector<double>& list = balances[i][Node(node.period())];
    const double rounding =
        model.constraints()[model.carried()[i]].tolerance / 2;
    const auto above =
        std::upper_bound(list.begin(), list.end(), node.balance(i) + rounding);
    if (above == list.begin()) return kNone;
    state = state * Longest(balances[i]) +
            static_cast<int>(above - list.begin()) - 1;
  }
  return choices[node][state];
}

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
