#ifndef WCDP_SOLVERS_FINITE_KNAPSACK_INTEGER_PROGRAM_H_
#define WCDP_SOLVERS_FINITE_KNAPSACK_INTEGER_PROGRAM_H_

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/knapsack/options.h"

namespace wcdp {

// Knapsack::Solve on CBC, in at most `nodes` nodes. If that is not enough it is
// ResourceExhausted, unless a feasible choice was found and `any_will_do`.
absl::StatusOr<bool> SolveByCbc(const Model& model, int period,
                                absl::Span<const Options> options, int nodes,
                                bool any_will_do, absl::Span<int> actions);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_KNAPSACK_INTEGER_PROGRAM_H_
