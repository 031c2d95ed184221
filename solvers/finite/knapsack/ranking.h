#ifndef WCDP_SOLVERS_FINITE_KNAPSACK_RANKING_H_
#define WCDP_SOLVERS_FINITE_KNAPSACK_RANKING_H_

#include <vector>

#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/knapsack/options.h"

namespace wcdp {

// Whether there is one constraint, of which each action uses nothing or one
// fixed amount. The knapsack is then solved by ranking the units.
bool IsRankable(const Model& model);

// See Knapsack::Solve and Knapsack::Complete.
bool SolveByRanking(const Constraint& constraint, int period,
                    absl::Span<const Options> options, absl::Span<int> actions);
void CompleteByRanking(const Constraint& constraint, int period,
                       absl::Span<const Options> options,
                       std::vector<std::vector<double>>* rest);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_KNAPSACK_RANKING_H_
