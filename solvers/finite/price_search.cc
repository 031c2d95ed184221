#include "solvers/finite/price_search.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace wcdp {
namespace {

// Chosen for the least distance from the inner LP's optimum in the fewest
// steps.
constexpr double kMomentum = 0.85;
constexpr double kLatestShare = 0.3;
// As a share of the first distance from the floor.
constexpr double kProvenGap = 1e-5;

// Scales the slack to a direction of steepest ascent, and returns its squared
// norm. Periods count by their weight, so late ones move as fast as early ones.
double ToDirection(const InnerProblem& inner, const std::vector<double>& prices,
                   std::vector<double>* slack) {
  double norm = 0;
  for (int i = 0; i < inner.size(); ++i) {
    const Constraint& constraint = inner.constraint(i);
    double& entry = (*slack)[i];
    // Usage is summed in single precision.
    const bool met = std::abs(entry) <= 1e-6 * constraint.scale;
    const bool blocked =
        prices[i] == 0 && constraint.ClampMultiplier(-entry) == 0;
    entry = met || blocked ? 0 : entry / constraint.scale;
    norm += inner.weight(i) * entry * entry;
  }
  return norm;
}

}  // namespace

std::vector<double> SearchPrices(InnerProblem& inner,
                                 std::optional<double> feasible_value,
                                 double reward_scale,
                                 const Settings& settings) {
  std::vector<double> prices = inner.start();
  std::vector<double> best_prices = prices;
  std::vector<double> direction(inner.size()), average(inner.size());
  // The step ends at patience^-1.5 of its first size.
  const double shrink =
      std::pow(settings.patience(), -1.5 / settings.patience());
  double best = std::numeric_limits<double>::infinity();
  double good_enough = -best;
  double step = 0;
  for (int k = 0, stalls = 0; stalls < settings.patience(); ++k) {
    const double value = inner.Search(prices, absl::MakeSpan(direction));
    const double norm = ToDirection(inner, prices, &direction);
    if (value < best) {
      best = value;
      best_prices = prices;
    } else {
      ++stalls;
      step *= shrink;
    }
    if (k == 0) {
      step = feasible_value ? (value - *feasible_value) / norm : reward_scale;
      if (feasible_value)
        good_enough = *feasible_value + kProvenGap * (value - *feasible_value);
    }
    if (norm == 0 || best <= good_enough || k == settings.iterations()) break;
    for (int i = 0; i < inner.size(); ++i) {
      const Constraint& constraint = inner.constraint(i);
      average[i] += (1 - kMomentum) * (direction[i] - average[i]);
      prices[i] = constraint.ClampMultiplier(
          prices[i] -
          step * (average[i] + kLatestShare * direction[i]) / constraint.scale);
    }
  }
  return best_prices;
}

}  // namespace wcdp
