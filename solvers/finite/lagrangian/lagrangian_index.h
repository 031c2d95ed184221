#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_INDEX_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_INDEX_H_

#include <vector>

#include "models/finite/model.h"
#include "solvers/finite/core/separable_value.h"

namespace wcdp {

// With Q = R + discount E[H], the Lagrangian index of a state is
// Q(active) - Q(passive). With more actions or constraints, an action's *load*
// is its usage weighted by the multipliers; the lightest action is the passive
// one, and the heavier action with the greatest Q the active one. The index is
// -infinity for a state with no heavier action.
std::vector<double> LagrangianIndex(const Model& model,
                                    const SeparablePenalty& lagrangian,
                                    int project, Node node);

// The states in order of their demand for resources: first by the load that
// they cannot avoid, then by the highest price for load at which they would
// still take on more. With two actions this is the order of the index.
std::vector<int> RankStates(const Model& model,
                            const SeparablePenalty& lagrangian, int project,
                            Node node);

// RankStates for the states that follow one of a project's rows.
std::vector<int> RankNextStates(const Model& model,
                                const SeparablePenalty& lagrangian, int project,
                                int row);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_INDEX_H_
