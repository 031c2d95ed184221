#ifndef WCDP_SOLVERS_FINITE_POLICIES_WHITTLE_H_
#define WCDP_SOLVERS_FINITE_POLICIES_WHITTLE_H_

#include <vector>

#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "solvers/finite/policies/whittle_sweep.h"
#include "solvers/finite/separable_value.h"

namespace wcdp {

// In O(states^3). Needs a bandit and an infinite horizon. Under average reward
// they are the limit of the discounted ones.
absl::StatusOr<WhittleIndices> ComputeWhittleIndices(const Model& model,
                                                     int project);

// Scores that rank by the index. FailedPrecondition unless all are indexable.
absl::StatusOr<ActionTables> WhittleScores(const Model& model);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_WHITTLE_H_
