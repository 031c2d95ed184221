#ifndef WCDP_SOLVERS_LINEAR_QUADRATIC_RICCATI_H_
#define WCDP_SOLVERS_LINEAR_QUADRATIC_RICCATI_H_

#include <optional>
#include <vector>

#include "absl/types/span.h"
#include "models/linear_quadratic/control_model.h"

namespace wcdp {

// The problem with action costs R - multiplier_t and no budget. Its cost to go
// from period t is sum of curvature[At(t, n)] x_n^2, plus a constant.
struct Riccati {
  // Nothing unless the problem is strictly convex in the actions, that is,
  // every divisor is positive.
  static std::optional<Riccati> Solve(const ControlModel& model,
                                      absl::Span<const double> multipliers);

  // K, for periods 0 to the horizon.
  std::vector<double> curvature;
  // R - multiplier_t + B^2 K_{t+1}.
  std::vector<double> divisor;
};

// The Lagrangian lower bound J_0(x_0) at these multipliers, or -infinity where
// the problem is not convex. It is concave in them. Sets `gradient`, if not
// empty, to budget_t - E|a_t|^2, which follows from the states' second moments.
double LagrangianValue(const ControlModel& model,
                       absl::Span<const double> multipliers,
                       absl::Span<double> gradient);

// The log determinant of the priced problem's Hessian in the actions: a concave
// barrier that falls to -infinity at the edge of the convex domain. Adds
// `weight` times its gradient to `gradient`, and returns `weight` times its
// value.
double AddBarrier(const ControlModel& model,
                  absl::Span<const double> multipliers, double weight,
                  absl::Span<double> gradient);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_LINEAR_QUADRATIC_RICCATI_H_
