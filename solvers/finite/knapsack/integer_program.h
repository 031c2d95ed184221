#ifndef WCDP_SOLVERS_FINITE_KNAPSACK_INTEGER_PROGRAM_H_
#define WCDP_SOLVERS_FINITE_KNAPSACK_INTEGER_PROGRAM_H_

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/knapsack/choice_set.h"

namespace wcdp {

// Whether CBC finds a feasible choice for Knapsack::Solve, in at most `nodes`
// nodes. Its failure proves nothing, and the choice need not be the best.
absl::StatusOr<bool> FindByCbc(const Model& model, int period,
                               absl::Span<const ChoiceSet> options, int nodes,
                               absl::Span<int> actions);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_KNAPSACK_INTEGER_PROGRAM_H_
