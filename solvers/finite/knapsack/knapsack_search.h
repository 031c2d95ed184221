#ifndef WCDP_SOLVERS_FINITE_KNAPSACK_KNAPSACK_SEARCH_H_
#define WCDP_SOLVERS_FINITE_KNAPSACK_KNAPSACK_SEARCH_H_

#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/knapsack/choice_set.h"

namespace wcdp {

struct SearchResult {
  // Whether the actions are feasible.
  bool found;
  // Whether they are the best, or else whether none are feasible.
  bool proven;
};

// For knapsacks of any usage. Starts from each copy's best option at `prices`,
// makes the cheapest changes that restore the constraints and then use up their
// slack, and improves on that by branch and bound for up to `nodes` nodes.
SearchResult SearchKnapsack(const Model& model, Node node,
                            absl::Span<const ChoiceSet> options,
                            absl::Span<const double> prices, int nodes,
                            absl::Span<int> actions);

// The most operations that it counts, for so many options over all copies.
double MostSearchWork(const Model& model, double options, int nodes);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_KNAPSACK_KNAPSACK_SEARCH_H_
