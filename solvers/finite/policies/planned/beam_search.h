#ifndef WCDP_SOLVERS_FINITE_POLICIES_PLANNED_BEAM_SEARCH_H_
#define WCDP_SOLVERS_FINITE_POLICIES_PLANNED_BEAM_SEARCH_H_

#include <vector>

#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/knapsack/knapsack.h"

namespace wcdp {

// By period and copy.
using PlannedActions = std::vector<std::vector<int>>;

// A good feasible path through a problem whose moves are certain, for as many
// periods as there are `prices`. It keeps the `width` most promising joint
// states in each period, by the residuals so far plus the Lagrangian bound at
// those prices on the rest. Both are in reward scales. Every joint state must
// have a feasible action.
absl::StatusOr<PlannedActions> SearchBeam(const Model& model,
                                          const Knapsack& knapsack,
                                          const ActionTables& residuals,
                                          const Multipliers& prices, int width);

// Roughly the most operations for each period and unit of width.
double BeamWork(const Model& model, const Knapsack& knapsack);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_PLANNED_BEAM_SEARCH_H_
