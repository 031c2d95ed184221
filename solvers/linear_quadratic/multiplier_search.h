#ifndef WCDP_SOLVERS_LINEAR_QUADRATIC_MULTIPLIER_SEARCH_H_
#define WCDP_SOLVERS_LINEAR_QUADRATIC_MULTIPLIER_SEARCH_H_

#include <functional>
#include <vector>

#include "absl/types/span.h"
#include "models/linear_quadratic/control_model.h"
#include "solvers/common/stop_reason.pb.h"

namespace wcdp {

// Where the multipliers may lie: just below the least action cost, or wherever
// the priced problem is convex.
enum class MultiplierDomain { kCapped, kConvex };

// A smooth concave function of the multipliers, which also sets its gradient.
// It is -infinity where the priced problem is not convex.
using DualFunction = std::function<double(absl::Span<const double> multipliers,
                                          absl::Span<double> gradient)>;

struct DualOptimum {
  // The best point seen, and the function's value there.
  std::vector<double> multipliers;
  double value;
  StopReason stop_reason;
};

// Maximises over the domain's non-negative multipliers, from a `start` inside
// it, by NLopt's SLSQP in at most `evaluations` calls, and as many again for
// each stage of a barrier if the optimum lies at the edge of the convex domain.
DualOptimum MaximizeDual(const ControlModel& model,
                         const DualFunction& function,
                         std::vector<double> start, MultiplierDomain domain,
                         int evaluations);

// The best Lagrangian bound over the domain.
DualOptimum MaximizeLagrangian(const ControlModel& model,
                               MultiplierDomain domain);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_LINEAR_QUADRATIC_MULTIPLIER_SEARCH_H_
