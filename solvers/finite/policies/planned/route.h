#ifndef WCDP_SOLVERS_FINITE_POLICIES_PLANNED_ROUTE_H_
#define WCDP_SOLVERS_FINITE_POLICIES_PLANNED_ROUTE_H_

#include "solvers/finite/policies/planned/beam_search.h"
#include "solvers/finite/policies/planned/route_policy.h"

namespace wcdp {

// The stops of a plan, in a model whose moves are certain. Over an infinite
// horizon the plan may leave one joint state in several ways. The stop then
// gets the best of them, given that `onward` acts after the plan's end.
Route RouteOf(const Model& model, const PlannedActions& plan,
              const MarkovPolicy& onward);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_PLANNED_ROUTE_H_
