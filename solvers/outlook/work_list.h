#ifndef WCDP_SOLVERS_OUTLOOK_WORK_LIST_H_
#define WCDP_SOLVERS_OUTLOOK_WORK_LIST_H_

#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "solvers/finite/core/policy.h"
#include "solvers/finite/lagrangian/lagrangian_bound.h"

namespace wcdp {

// What a policy has one copy do in the first period. Actions go by their number
// within the state.
struct WorkItem {
  int state;
  int action;
  // By constraint.
  std::vector<double> usage;
  // The state's first action that uses nothing, if it has one.
  std::optional<int> idle_action;
  // What the action adds to the copy's reward, now and later, over the idle
  // one. Later periods are valued by the Lagrangian relaxation, so this is an
  // estimate, and no bound.
  std::optional<double> gain;
  // Another action that would do as well by that measure: on its own, or if
  // this copy changed places with another.
  std::optional<int> tied_action;
};

// By copy, from the initial states.
absl::StatusOr<std::vector<WorkItem>> MakeWorkList(const Model& model,
                                                   const MarkovPolicy& policy,
                                                   const Lagrangian& lagrangian,
                                                   Node first);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_OUTLOOK_WORK_LIST_H_
