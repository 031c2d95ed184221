#ifndef WCDP_SOLVERS_FINITE_METHODS_FITTED_METHODS_H_
#define WCDP_SOLVERS_FINITE_METHODS_FITTED_METHODS_H_

#include "absl/status/statusor.h"
#include "solvers/common/method.h"
#include "solvers/finite/methods/finite_instance.h"

namespace wcdp {

// The two methods that build on the fitted value. The bound is the policy's
// value plus a bound on its loss, so they share that value.
absl::StatusOr<Found<FiniteSolution>> RunFittedPolicy(
    FiniteInstance& instance, const FiniteOptions& options);
absl::StatusOr<Found<FiniteSolution>> RunInformationTrained(
    FiniteInstance& instance, const FiniteOptions& options);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_METHODS_FITTED_METHODS_H_
