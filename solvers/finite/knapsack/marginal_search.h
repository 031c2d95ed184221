#ifndef WCDP_SOLVERS_FINITE_KNAPSACK_MARGINAL_SEARCH_H_
#define WCDP_SOLVERS_FINITE_KNAPSACK_MARGINAL_SEARCH_H_

#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/knapsack/choice_set.h"
#include "solvers/finite/knapsack/clearing_prices.h"
#include "solvers/finite/knapsack/knapsack_search.h"

namespace wcdp {

// For knapsacks of any usage. At the clearing prices most copies have a clear
// favourite, and the best choice differs from the favourites only in a few
// *marginal* copies. This takes the copies in order, the most marginal first,
// and keeps a list of *plans*: ways to change those so far. A plan is dropped
// once another is as good in every respect, or once the prices show that no
// later changes could make it beat the best feasible one. For one budget this
// is the expanding core of Pisinger, "A minimal algorithm for the
// multiple-choice knapsack problem" (1995).
//
// If the plans grow too many it keeps the most promising, and proves nothing.
SearchResult SearchMargin(const Model& model, Node node,
                          absl::Span<const ChoiceSet> options,
                          const Clearing& clearing, absl::Span<int> actions);

// About the most operations that it counts, for so many options of all copies.
double MostMarginWork(const Model& model, double options);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_KNAPSACK_MARGINAL_SEARCH_H_
