#ifndef WCDP_SOLVERS_FINITE_MDP_MARKOV_CHAIN_H_
#define WCDP_SOLVERS_FINITE_MDP_MARKOV_CHAIN_H_

#include <vector>

#include "absl/types/span.h"
#include "models/finite/model.h"

namespace wcdp {

// Each takes the transition matrix P of one action a state, given by `policy`.

// Solves v = reward + discount P v. Each value is accurate relative to its own
// size or to `scale`, however large the others are.
std::vector<double> DiscountedValues(const Stage& stage,
                                     absl::Span<const int> policy,
                                     double discount,
                                     absl::Span<const double> reward,
                                     double scale);

// Solves y = start + discount P' y.
std::vector<double> DiscountedVisits(const Stage& stage,
                                     absl::Span<const int> policy,
                                     double discount,
                                     absl::Span<const double> start);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_MDP_MARKOV_CHAIN_H_
