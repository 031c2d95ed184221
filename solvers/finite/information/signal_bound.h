#ifndef WCDP_SOLVERS_FINITE_INFORMATION_SIGNAL_BOUND_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_SIGNAL_BOUND_H_

#include "absl/status/statusor.h"
#include "solvers/finite/core/classes.h"
#include "solvers/finite/information/separable_bound.h"
#include "solvers/finite/lagrangian/lagrangian.h"

namespace wcdp {

// An information relaxation that reveals the signal's path, and none of the
// copies' own moves. Given that path the copies move independently, so the
// inner problem is an ordinary one that varies by period, with the residuals of
// the simulation's control for rewards. Those take their mean over the next
// signal, and so charge for foresight of it. The inner problem's Lagrangian
// bound then has prices that depend on the whole path.
//
// The control must be a supersolution that treats the copies of a class alike.
absl::StatusOr<Outcome> RevealSignal(const GuidedSimulation& simulation,
                                     const Classes& classes,
                                     const EvaluationOptions& options,
                                     LagrangianOptions::Solver solver);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_SIGNAL_BOUND_H_
