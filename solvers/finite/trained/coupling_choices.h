#ifndef WCDP_SOLVERS_FINITE_TRAINED_COUPLING_CHOICES_H_
#define WCDP_SOLVERS_FINITE_TRAINED_COUPLING_CHOICES_H_

#include "solvers/finite/fitted/fitted_value.h"
#include "solvers/finite/separable_value.h"
#include "solvers/finite/trained/coupling.h"

namespace wcdp {

// Each kind of Coupling, with the states in order of their Lagrangian index,
// their Lagrangian value, or their load on the first factor. None is best on
// every problem.
inline constexpr int kCouplingChoices = 6;

// Those that most often win come first.
Coupling MakeCoupling(const Model& model, const Penalty& lagrangian,
                      const FittedValue& fitted, int choice);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_TRAINED_COUPLING_CHOICES_H_
