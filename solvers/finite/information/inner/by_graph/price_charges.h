#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_PRICE_CHARGES_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_PRICE_CHARGES_H_

#include <vector>

#include "absl/types/span.h"
#include "solvers/finite/information/inner/by_graph/class_layout.h"
#include "solvers/finite/information/inner/by_graph/smooth_max.h"
#include "solvers/finite/information/inner/by_graph/window.h"

namespace wcdp {

// Searches one layer's charges among those that are linear in usage.
class PriceCharges {
 public:
  PriceCharges(const ClassLayout& layout, const Layer& layer);

  // Each price takes a damped Newton step. See Core::Settle.
  void Step(const SmoothMax& greater, absl::Span<const int> marginal,
            const double* best, Charges* charges) const;

  // Sets all charges and the income from the prices, with the usages unrounded.
  void Complete(Charges* charges) const;

 private:
  const ClassLayout& layout_;
  const Layer& layer_;
  // By resource, in units of its scale: what the reference leaves of the
  // budget.
  std::vector<double> room_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_PRICE_CHARGES_H_
