#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_KNAPSACK_CHARGES_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_KNAPSACK_CHARGES_H_

#include <vector>

#include "absl/types/span.h"
#include "solvers/finite/information/inner/by_graph/cell_knapsack.h"
#include "solvers/finite/information/inner/by_graph/window.h"

namespace wcdp {

// Searches a layer's charges freely, so that its income is a knapsack over all
// budgets at once.
class KnapsackCharges {
 public:
  // The grid must be exact or rounded outward.
  KnapsackCharges(const ClassLayout& layout, const RoundedGrid& grid);

  // Copy by copy, moves each class's charge until the copy's path and the
  // knapsack agree on what the class is worth. A class outside the core is only
  // kept from tying in the knapsack. See Core::Settle.
  void Step(const Layer& layer, double width, absl::Span<const int> marginal,
            const double* best, Charges* charges);

  // Sets the income, in double precision and with plain maxima.
  void Complete(const Layer& layer, Charges* charges);

 private:
  const ClassLayout& layout_;
  const RoundedGrid& grid_;
  CellKnapsack knapsack_;
  // By place of the grid.
  std::vector<double> exact_, exact_after_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_KNAPSACK_CHARGES_H_
