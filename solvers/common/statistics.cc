#include "solvers/common/statistics.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "boost/math/distributions/normal.hpp"
#include "boost/math/distributions/students_t.hpp"

namespace wcdp {

double Mean(absl::Span<const double> samples) {
  return std::accumulate(samples.begin(), samples.end(), 0.0) / samples.size();
}

double Variance(absl::Span<const double> samples) {
  if (samples.size() < 2) return 0;
  // Shifted by the first sample, so that equal samples give exactly 0.
  double shift = 0;
  for (const double sample : samples)
    shift += (sample - samples[0]) / samples.size();
  double sum = 0;
  for (const double sample : samples) {
    const double deviation = sample - samples[0] - shift;
    sum += deviation * deviation;
  }
  return sum / (samples.size() - 1);
}

double CriticalValue(double confidence, int samples) {
  const double probability = (1 + confidence) / 2;
  if (samples < 2) return quantile(boost::math::normal(), probability);
  return quantile(boost::math::students_t(samples - 1), probability);
}

double ThirdMoment(absl::Span<const double> samples) {
  const double mean = Mean(samples);
  double sum = 0;
  for (const double sample : samples)
    sum += (sample - mean) * (sample - mean) * (sample - mean);
  return sum / samples.size();
}

// T + a T^2 + a^2 T^3 / 3 + a / 2, with a = skewness / 3, is rid of the skew of
// the t statistic T, and can be inverted in closed form.
Range ConfidenceInterval(double value, double standard_error, double skewness,
                         int samples) {
  const double critical = CriticalValue(0.95, samples);
  const double a = std::abs(skewness) / 3;
  const double far =
      a < 1e-6 ? critical
               : std::max(critical,
                          (1 - std::cbrt(1 - 3 * a * (critical + a / 2))) / a);
  return {value - standard_error * (skewness < 0 ? far : critical),
          value + standard_error * (skewness > 0 ? far : critical)};
}

}  // namespace wcdp
