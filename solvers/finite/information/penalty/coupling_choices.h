#ifndef WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_COUPLING_CHOICES_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_COUPLING_CHOICES_H_

#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/information/penalty/coupling.h"
#include "solvers/finite/policies/fitted/fitted_value.h"

namespace wcdp {

// Each kind of Coupling, with the states in order of their Lagrangian index,
// their Lagrangian value, or their load on the first factor. None is best on
// every problem.
inline constexpr int kCouplingChoices = 6;

// Those that most often win come first.
Coupling MakeCoupling(const Model& model, const SeparablePenalty& lagrangian,
                      const FittedValue& fitted, int choice);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_COUPLING_CHOICES_H_
