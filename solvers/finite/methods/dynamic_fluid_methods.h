#ifndef WCDP_SOLVERS_FINITE_METHODS_DYNAMIC_FLUID_METHODS_H_
#define WCDP_SOLVERS_FINITE_METHODS_DYNAMIC_FLUID_METHODS_H_

#include "solvers/finite/methods/finite_instance.h"

namespace wcdp {

// The bound and the policy of one set of cuts.
FiniteResult RunDynamicFluid(FiniteInstance& instance,
                             const FiniteOptions& options);
FiniteResult RunDynamicFluidPolicy(FiniteInstance& instance,
                                   const FiniteOptions& options);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_METHODS_DYNAMIC_FLUID_METHODS_H_
