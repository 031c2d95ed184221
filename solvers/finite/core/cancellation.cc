#include "solvers/finite/core/cancellation.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "absl/strings/str_format.h"

namespace wcdp {

double CancellationError(const Model& model, double value) {
  const double periods =
      model.criterion() == Criterion::kAverage ? 1 : model.EffectivePeriods();
  const double cancelling =
      model.num_copies() * periods *
      std::min(model.greatest_reward(), -model.least_reward());
  // Each period adds the rounding of a number of that size.
  const double error =
      16 * std::numeric_limits<double>::epsilon() * cancelling * periods;
  return error > 1e-7 * std::max(std::abs(value), model.typical_reward())
             ? error
             : 0;
}

absl::Status NotExact(double value, double doubt) {
  return absl::FailedPreconditionError(
      absl::StrFormat("double precision only puts the value within %.2g of "
                      "%.7g, which is not exact",
                      doubt, value));
}

}  // namespace wcdp
