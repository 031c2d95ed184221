#include "models/linear_quadratic/benchmark_instances.h"

#include <cmath>
#include <numeric>
#include <vector>

#include "models/common/portable_math.h"
#include "models/common/status_macros.h"

namespace wcdp {
namespace {

double Cost(double point, double log_power) {
  return 1 + PortablePow(point, PortableExp(log_power));
}

// With all gains and action costs 1, the Riccati recursion gives 1 / (1/q + k)
// with k decisions left. The start and each period's noise pay that once each.
double UnconstrainedValue(const std::vector<double>& points, int horizon,
                          double log_power) {
  double value = 0;
  for (const double point : points) {
    const double cost = Cost(point, log_power);
    for (int k = 0; k <= horizon; ++k) value += 1 / (1 / cost + k);
  }
  return value;
}

// By bisection: the value falls as the power grows.
absl::StatusOr<double> FindLogPower(const std::vector<double>& points,
                                    int horizon, double target) {
  double low = -30;
  double high = 30;
  const double least = UnconstrainedValue(points, horizon, high);
  const double most = UnconstrainedValue(points, horizon, low);
  if (target < least || target > most) {
    return BadInput("unconstrained_value is ", target,
                    "; terminal costs in [1, 2] give from ", least, " to ",
                    most);
  }
  while (high - low > 1e-13) {
    const double middle = std::midpoint(low, high);
    (UnconstrainedValue(points, horizon, middle) > target ? low : high) =
        middle;
  }
  return low;
}

}  // namespace

absl::StatusOr<LinearQuadraticProblem> MakeLinearQuadraticBenchmark(
    const LinearQuadraticBenchmark& definition, const RandomStream& stream) {
  const bool calibrated = definition.has_unconstrained_value();
  std::vector<double> points(definition.projects());
  for (int n = 0; n < points.size(); ++n) {
    points[n] = calibrated && !definition.drawn_shape()
                    ? (n + 0.5) / points.size()
                    : stream.Uniform(n);
  }
  WCDP_ASSIGN_OR_RETURN(const double log_power,
                        calibrated
                            ? FindLogPower(points, definition.horizon(),
                                           definition.unconstrained_value())
                            : 0.0);
  LinearQuadraticProblem problem;
  problem.set_projects(definition.projects());
  problem.set_horizon(definition.horizon());
  problem.mutable_every_period()->set_budget(definition.budget());
  for (const double point : points)
    problem.add_terminal_cost(Cost(point, log_power));
  return problem;
}

}  // namespace wcdp
