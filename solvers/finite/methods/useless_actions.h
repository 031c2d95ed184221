#ifndef WCDP_SOLVERS_FINITE_METHODS_USELESS_ACTIONS_H_
#define WCDP_SOLVERS_FINITE_METHODS_USELESS_ACTIONS_H_

#include "models/finite/model.h"

namespace wcdp {

// Model::WithoutMisfits, but a bandit stays one.
Model WithoutMisfits(Model model);

// People rule an action out by giving it a reward such as -1e11. Returns the
// model without those that no optimal policy takes, so that they change no
// answer. That is proven if the other actions can always meet the constraints,
// and one such action costs far more than all other rewards could ever differ.
// A disaster that the budget can force on a policy therefore stays.
Model WithoutProhibitiveActions(Model model);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_METHODS_USELESS_ACTIONS_H_
