#ifndef WCDP_SOLVERS_FINITE_METHODS_INFORMATION_METHODS_H_
#define WCDP_SOLVERS_FINITE_METHODS_INFORMATION_METHODS_H_

#include "solvers/finite/methods/finite_instance.h"

namespace wcdp {

// The information relaxations of Ye, Zhu and Zhou, on a separable penalty.
FiniteResult RunInformationExact(FiniteInstance& instance,
                                 const FiniteOptions& options);
FiniteResult RunInformationPractical(FiniteInstance& instance,
                                     const FiniteOptions& options);

// See signal_bound.h.
FiniteResult RunInformationSignal(FiniteInstance& instance,
                                  const FiniteOptions& options);

// The fitted policy's value, plus a bound on its loss.
FiniteResult RunInformationTrained(FiniteInstance& instance,
                                   const FiniteOptions& options);

// See guarantees.h.
FiniteResult RunGapGuarantee(FiniteInstance& instance,
                             const FiniteOptions& options);
FiniteResult RunInformationTightness(FiniteInstance& instance,
                                     const FiniteOptions& options);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_METHODS_INFORMATION_METHODS_H_
