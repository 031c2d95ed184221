#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_DYNAMIC_VALUE_CUTS_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_DYNAMIC_VALUE_CUTS_H_

#include <vector>

#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/core/classes.h"
#include "solvers/finite/core/separable_value.h"

namespace wcdp {

// A *cut* is an upper bound on the optimal value at one node that is linear in
// the counts of the copies and in the balances. It is a Lagrangian bound whose
// later prices may depend on the whole path of the signal from there.
struct ValueCut {
  // At the node's balances.
  double At(const Model& model, Node node,
            absl::Span<const double> counts) const;

  double constant = 0;
  // By constraint. For one that carries over, it is a balance's worth too.
  std::vector<double> prices;
  // By cell: see Classes.
  std::vector<double> values;
};

// The cuts of each node of a finite horizon. The least of them is a bound too.
struct ValueCuts {
  // Its place in the node's list.
  int Lowest(const Model& model, Node node,
             absl::Span<const double> counts) const;
  // The bound for the problem's own start.
  double AtStart(const Classes& classes) const;

  ByNode<std::vector<ValueCut>> by_node;
};

// A mean of the next nodes' cuts, discounted. It has the form of a cut, but
// only the constraints that carry over have prices.
struct LaterValue : ValueCut {
  explicit LaterValue(const Classes& classes);
  // The weights of each next node's cuts must sum to its chance times the
  // discount.
  void Add(const Model& model, const ValueCut& cut, double weight);
};

// By move: its reward, and the later value of where it leads, less its usage at
// these prices.
std::vector<double> PricedMoves(const Classes& classes, Node node,
                                const LaterValue& later,
                                absl::Span<const double> prices);

// The cut that a later value and any prices give. The prices are first made
// valid: of the right sign, and no less than what a balance is worth later.
ValueCut MakeCut(const Classes& classes, Node node, const LaterValue& later,
                 std::vector<double> prices);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_DYNAMIC_VALUE_CUTS_H_
