#include "solvers/common/figure.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace wcdp {
namespace {

double Cube(double x) { return x * x * x; }

}  // namespace

Figure Figure::Of(const SampleMean& mean) {
  return {mean.value(),   mean.sampling_error(), mean.skewness(),
          mean.samples(), mean.unseen(),         mean.samples() > 0};
}

Range Figure::interval() const {
  if (samples == 0) return {value, value};
  // Each instance's own mean costs one degree of freedom.
  return unseen.Widen(ConfidenceInterval(value, sampling_error, skewness,
                                         samples - sampled_instances + 1));
}

Figure Figure::Negated() const {
  Figure negated = *this;
  negated.value = 0 - value;
  negated.skewness = 0 - skewness;
  negated.unseen = {.below = unseen.above, .above = unseen.below};
  return negated;
}

Figure Pool(absl::Span<const Figure> instances) {
  std::vector<double> values;
  double variance = 0;
  double third_moment = 0;
  double samples = 0;
  int sampled = 0;
  Unseen squares;
  for (const Figure& figure : instances) {
    values.push_back(figure.value);
    variance += figure.sampling_error * figure.sampling_error;
    third_moment += figure.skewness * Cube(figure.sampling_error);
    samples += figure.samples;
    sampled += figure.samples > 0;
    squares.below += figure.unseen.below * figure.unseen.below;
    squares.above += figure.unseen.above * figure.unseen.above;
  }
  const auto count = static_cast<double>(values.size());
  return {.value = Mean(values),
          .sampling_error = std::sqrt(variance) / count,
          .skewness =
              third_moment == 0 ? 0 : third_moment / Cube(std::sqrt(variance)),
          .samples = static_cast<int>(
              std::min<double>(samples, std::numeric_limits<int>::max())),
          .unseen = {std::sqrt(squares.below) / count,
                     std::sqrt(squares.above) / count},
          .sampled_instances = sampled};
}

}  // namespace wcdp
