#ifndef WCDP_SOLVERS_FINITE_SIMULATION_REGRET_H_
#define WCDP_SOLVERS_FINITE_SIMULATION_REGRET_H_

#include <vector>

#include "models/finite/model.h"
#include "solvers/common/rare_events.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/simulation/scenario.h"

namespace wcdp {

// What a rare event could cost a sum of the penalty's residuals. An action's
// *regret* is what it loses, at the penalty's prices, against the best action
// of its state. The event is that one copy is driven to its worst regret, or
// leaves a priced resource unused. With `scores`, see MarkovPolicy::scores,
// only the actions that such a policy might take count. A rare signal could do
// that to all copies at once.
Risk RiskOfRegret(const Model& model, const SeparablePenalty& penalty,
                  const ActionTables* scores, const HorizonRule& rule);

// For each state of the signal that a path seldom meets: the mean number of
// times that it enters that state within so many periods.
std::vector<double> RareSignals(const Signal& signal, double periods);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_SIMULATION_REGRET_H_
