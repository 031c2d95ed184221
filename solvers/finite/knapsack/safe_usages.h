#ifndef WCDP_SOLVERS_FINITE_KNAPSACK_SAFE_USAGES_H_
#define WCDP_SOLVERS_FINITE_KNAPSACK_SAFE_USAGES_H_

#include "models/finite/model.h"

namespace wcdp {

// Usages that a project can keep to in a period, whichever state it has reached
// by then: each state has an action that can stand in for them. They come as
// the actions of a stage, with rewards of 0. The list need not be complete.
Stage SafeUsages(const Model& model, const Project& project, Node node);

// For a rankable model: whether enough copies can always be busy, and enough
// idle.
bool RankingIsAlwaysFeasible(const Model& model, Node node);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_KNAPSACK_SAFE_USAGES_H_
