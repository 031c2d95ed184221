#include "solvers/common/statistics.h"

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

}  // namespace wcdp
