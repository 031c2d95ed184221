#ifndef WCDP_MODELS_FINITE_FOLDED_PROJECT_H_
#define WCDP_MODELS_FINITE_FOLDED_PROJECT_H_

#include "models/finite/project.h"
#include "models/finite/signal.h"

namespace wcdp {

// The project with the signal *folded* into its states, as if it had a signal
// of its own. With X states and A actions, state x under signal s becomes state
// s X + x, and action a becomes s A + a. Each of L constraints becomes one for
// each signal, s L + l, which only that signal's actions use.
Project FoldSignal(const Signal& signal, const Project& project);

// How many numbers that would hold.
double CountFoldedNumbers(const Signal& signal, const Project& project);

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_FOLDED_PROJECT_H_
