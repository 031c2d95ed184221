#ifndef WCDP_SOLVERS_FINITE_CORE_BANDIT_H_
#define WCDP_SOLVERS_FINITE_CORE_BANDIT_H_

#include <vector>

#include "absl/status/statusor.h"
#include "models/finite/model.h"

namespace wcdp {

// A state's two actions. `active` is -1 if it has only the passive one.
struct BanditActions {
  int passive = -1;
  int active = -1;
};

// Index policies need a bandit: one constraint, and in each state one action
// that uses none of it and at most one that uses some. FailedPrecondition if
// the project is not of that shape in the given period.
absl::StatusOr<std::vector<BanditActions>> BanditActionsOf(const Model& model,
                                                           int project,
                                                           Node node);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_CORE_BANDIT_H_
