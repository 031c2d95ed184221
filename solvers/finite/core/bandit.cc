#include "solvers/finite/core/bandit.h"

#include "absl/strings/str_cat.h"

namespace wcdp {

absl::StatusOr<std::vector<BanditActions>> BanditActionsOf(const Model& model,
                                                           int project,
                                                           Node node) {
  if (model.num_constraints() != 1) {
    return absl::FailedPreconditionError(
        absl::StrCat("needs a bandit, with one constraint; this problem has ",
                     model.num_constraints()));
  }
  const Project& source = model.projects()[project];
  std::vector<BanditActions> pairs(source.num_states());
  for (int x = 0; x < source.num_states(); ++x) {
    int actions = 0;
    for (const int a : source.Actions(x)) {
      // A duplicate stands in for an action that is forbidden in this period.
      if (source.FindAction(node, x, source.stage(node).listed[a]) != a)
        continue;
      ++actions;
      const double usage = source.stage(node).usage[a];
      if (usage >= 0) (usage == 0 ? pairs[x].passive : pairs[x].active) = a;
    }
    if (pairs[x].passive < 0 || actions != (pairs[x].active < 0 ? 1 : 2)) {
      return absl::FailedPreconditionError(
          absl::StrCat("needs a bandit, with one action of usage 0 and at most "
                       "one of positive usage in each state; state ",
                       x, " of project ", project, " is not so"));
    }
  }
  return pairs;
}

}  // namespace wcdp
