#include "solvers/common/subgradient.h"

#include <cmath>
#include <limits>
#include <utility>

#include "models/common/portable_math.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

// Chosen for the least distance from the inner LP's optimum in the fewest
// steps.
constexpr double kMomentum = 0.85;
constexpr double kLatestShare = 0.3;
// As a share of the first distance from the floor.
constexpr double kProvenGap = 1e-5;

}  // namespace

SubgradientResult Minimize(ConvexFunction& function, std::vector<double> start,
                           const SubgradientOptions& options) {
  SubgradientResult result{start, CONVERGED};
  std::vector<double> point = std::move(start);
  std::vector<double> direction(point.size()), average(point.size());
  const double shrink = PortablePow(options.patience, -1.5 / options.patience);
  double best = std::numeric_limits<double>::infinity();
  double good_enough = -best;
  double step = options.first_step;
  for (int k = 0, stalls = 0;; ++k) {
    const auto [value, steepness] = function.Probe(point, &direction);
    if (value < best - options.negligible) {
      best = value;
      result.point = point;
    } else {
      ++stalls;
      step *= shrink;
    }
    if (k == 0 && options.floor) {
      step = (value - *options.floor) / steepness;
      good_enough = *options.floor + kProvenGap * (value - *options.floor);
    }
    if (steepness == 0 || best <= good_enough || step <= 0 ||
        stalls == options.patience)
      return result;
    if (k == options.iterations)
      return {std::move(result.point), ITERATION_LIMIT};
    if (TimeIsUp()) return {std::move(result.point), TIME_LIMIT};
    for (size_t i = 0; i < point.size(); ++i) {
      average[i] += (1 - kMomentum) * (direction[i] - average[i]);
      point[i] -= step * (average[i] + kLatestShare * direction[i]);
    }
    function.Clamp(&point);
  }
}

}  // namespace wcdp
