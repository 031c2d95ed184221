#ifndef WCDP_SOLVERS_FINITE_CORE_CANCELLATION_H_
#define WCDP_SOLVERS_FINITE_CORE_CANCELLATION_H_

#include "absl/status/status.h"
#include "models/finite/model.h"

namespace wcdp {

// A huge gain and a huge loss may cancel, between periods or between copies,
// and leave a small `value` that holds the rounding of both. This is the most
// that it can be off for that reason, or 0 if that is below 1e-7 of it.
double CancellationError(const Model& model, double value);

// The error of an exact method that rounding leaves so far in doubt.
absl::Status NotExact(double value, double doubt);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_CORE_CANCELLATION_H_
