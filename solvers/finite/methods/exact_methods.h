#ifndef WCDP_SOLVERS_FINITE_METHODS_EXACT_METHODS_H_
#define WCDP_SOLVERS_FINITE_METHODS_EXACT_METHODS_H_

#include "solvers/finite/methods/finite_instance.h"

namespace wcdp {

// Dynamic programming on the joint states, on the counts of identical copies,
// or on each project alone, whichever fits.
FiniteResult RunExact(FiniteInstance& instance, const FiniteOptions& options);
// The same, but an error if the policy is too large to keep.
FiniteResult RunOptimalPolicy(FiniteInstance& instance,
                              const FiniteOptions& options);

// The percentage by which the Lagrangian bound exceeds the optimum, if it is
// fitted anew to each start that a scenario draws. The mean over those starts
// is Bertsimas and Mišić's measure of a bound.
FiniteResult RunLagrangianExcess(FiniteInstance& instance,
                                 const FiniteOptions& options);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_METHODS_EXACT_METHODS_H_
