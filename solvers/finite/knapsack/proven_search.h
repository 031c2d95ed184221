#ifndef WCDP_SOLVERS_FINITE_KNAPSACK_PROVEN_SEARCH_H_
#define WCDP_SOLVERS_FINITE_KNAPSACK_PROVEN_SEARCH_H_

#include <cmath>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/knapsack/integer_program.h"

namespace wcdp {

struct ProvenChoice {
  // How many copies take each option, group by group. Empty if no feasible
  // choice was found that beats the given score.
  std::vector<int> counts;
  // No feasible choice scores more. Minus infinity proves that there is none.
  double ceiling = -HUGE_VAL;
};

struct ProofOptions {
  int most_nodes;
  // The score of a feasible choice that is known already.
  double known = -HUGE_VAL;
  // Whether to stop at the first feasible choice.
  bool any_will_do = false;
};

// Branch and bound on a knapsack, in which CLP only suggests prices and
// branches. Whatever is pruned or accepted is checked in our own arithmetic,
// since an LP solver cannot tell a usage of 300000005 from one of 300000007.
absl::StatusOr<ProvenChoice> SearchWithProof(const Model& model, Node node,
                                             absl::Span<const Alike> groups,
                                             const ProofOptions& options);

// Whether it found a choice, or else proved that there is none.
// ResourceExhausted if it did neither.
absl::StatusOr<bool> IsFeasible(const ProvenChoice& choice, Node node);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_KNAPSACK_PROVEN_SEARCH_H_
