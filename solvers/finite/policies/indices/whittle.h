#ifndef WCDP_SOLVERS_FINITE_POLICIES_INDICES_WHITTLE_H_
#define WCDP_SOLVERS_FINITE_POLICIES_INDICES_WHITTLE_H_

#include <vector>

#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/policies/indices/whittle_sweep.h"

namespace wcdp {

// In O(states^3). Needs a bandit and an infinite horizon. Under average reward
// they are the limit of the discounted ones.
absl::StatusOr<WhittleIndices> ComputeWhittleIndices(const Model& model,
                                                     int project);

// Roughly the operations for the indices of all projects.
double WhittleWork(const Model& model);

// Scores that rank by the index. FailedPrecondition unless all are indexable.
absl::StatusOr<ActionTables> WhittleScores(const Model& model);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_INDICES_WHITTLE_H_
