#ifndef WCDP_SOLVERS_FINITE_METHODS_PLAN_METHODS_H_
#define WCDP_SOLVERS_FINITE_METHODS_PLAN_METHODS_H_

#include "solvers/finite/methods/finite_instance.h"

namespace wcdp {

// Each builds one of the policies of plan_follower.h, and finds its value.
FiniteResult RunFluidPolicy(FiniteInstance& instance,
                            const FiniteOptions& options);
FiniteResult RunLagrangianIndex(FiniteInstance& instance,
                                const FiniteOptions& options);
FiniteResult RunFluidBalance(FiniteInstance& instance,
                             const FiniteOptions& options);
FiniteResult RunRandomPolicy(FiniteInstance& instance,
                             const FiniteOptions& options);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_METHODS_PLAN_METHODS_H_
