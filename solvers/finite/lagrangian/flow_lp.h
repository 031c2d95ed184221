#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_FLOW_LP_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_FLOW_LP_H_

#include <optional>
#include <vector>

#include "models/finite/model.h"
#include "solvers/common/interior/interior_point.h"
#include "solvers/finite/core/classes.h"
#include "solvers/finite/mdp/priced_project.h"

namespace wcdp {

// The relaxed problem in standard form: choose how often each action is taken,
// so that the flows through each state balance and the budgets hold on average.
// Its first rows are the budgets, stage by stage, and its first columns their
// slacks. Rewards are over their scale, and usages over each constraint's.

// Over a finite horizon or under a discount. It has only the states that can be
// reached in each period. Nothing if it would have more than `most_entries`.
std::optional<StandardLp> FlowLp(const Model& model, int stages,
                                 Weights weights, double most_entries);

// Under average reward. `columns` gets the column of each move's long-run
// number of copies, or -1 if the move cannot last.
StandardLp LongRunLp(const Classes& classes, std::vector<int>* columns);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_FLOW_LP_H_
