#ifndef WCDP_SOLVERS_FINITE_METHODS_LAGRANGIAN_EXCESS_H_
#define WCDP_SOLVERS_FINITE_METHODS_LAGRANGIAN_EXCESS_H_

#include "absl/status/statusor.h"
#include "solvers/common/method.h"
#include "solvers/finite/methods/finite_instance.h"

namespace wcdp {

// The percentage by which the Lagrangian bound exceeds the optimum, if it is
// fitted anew to each start that a scenario draws. The mean over those starts
// is Bertsimas and Mišić's measure of a bound.
absl::StatusOr<Found<FiniteSolution>> RunLagrangianExcess(
    FiniteInstance& instance, const FiniteOptions& options);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_METHODS_LAGRANGIAN_EXCESS_H_
