#ifndef WCDP_SOLVERS_FINITE_POLICIES_WHITTLE_H_
#define WCDP_SOLVERS_FINITE_POLICIES_WHITTLE_H_

#include <vector>

#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "solvers/finite/separable_value.h"

namespace wcdp {

// A state's Whittle index is the price of usage at which acting and resting
// tie; for a project that rests in place it is the Gittins index. The project
// is indexable if no state that is worth acting in stops being so as the price
// falls.
struct WhittleIndices {
  bool indexable = true;
  // By state, if indexable; -infinity for a state never worth acting in.
  std::vector<double> index;
};

// Lowers the price from infinity, following the optimal policy one state at a
// time, in O(states^3). Needs a bandit and an infinite horizon.
absl::StatusOr<WhittleIndices> ComputeWhittleIndices(const Model& model,
                                                     int project);

// Scores that rank by the index. FailedPrecondition unless all are indexable.
absl::StatusOr<ActionTables> WhittleScores(const Model& model);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_WHITTLE_H_
