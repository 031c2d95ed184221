#ifndef WCDP_SOLVERS_FINITE_METHODS_LAGRANGIAN_METHODS_H_
#define WCDP_SOLVERS_FINITE_METHODS_LAGRANGIAN_METHODS_H_

#include "solvers/finite/methods/finite_instance.h"

namespace wcdp {

// The separable bounds, and what is read off them.

FiniteResult RunLagrangian(FiniteInstance& instance,
                           const FiniteOptions& options);
FiniteResult RunLagrangianFeedback(FiniteInstance& instance,
                                   const FiniteOptions& options);
FiniteResult RunAlp(FiniteInstance& instance, const FiniteOptions& options);
FiniteResult RunLagrangianTightness(FiniteInstance& instance,
                                    const FiniteOptions& options);
// What a pull gains over idling, less its price, in the first project's initial
// state. For average reward.
FiniteResult RunLpIndex(FiniteInstance& instance, const FiniteOptions& options);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_METHODS_LAGRANGIAN_METHODS_H_
