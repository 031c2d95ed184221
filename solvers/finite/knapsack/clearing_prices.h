#ifndef WCDP_SOLVERS_FINITE_KNAPSACK_CLEARING_PRICES_H_
#define WCDP_SOLVERS_FINITE_KNAPSACK_CLEARING_PRICES_H_

#include <vector>

#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/knapsack/choice_set.h"

namespace wcdp {

// Prices for one period's budgets, and what each copy would buy at them.
struct Clearing {
  // By constraint, and of the right sign.
  std::vector<double> prices;
  // By copy, an option with the greatest score less the price of its usage.
  std::vector<int> favourites;
};

// The prices at which the favourites meet the budgets, once a few copies are
// split between tied options: the duals of the knapsack's LP. It runs the dual
// simplex method from `start`, with a basis of one row for each constraint
// however many the copies are, and steps that pass many ties at once. If the LP
// is infeasible or the steps run out, it gives the prices reached.
Clearing FindClearingPrices(const Model& model, Node node,
                            absl::Span<const ChoiceSet> options,
                            absl::Span<const double> start);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_KNAPSACK_CLEARING_PRICES_H_
