#ifndef WCDP_SOLVERS_COMMON_STATISTICS_H_
#define WCDP_SOLVERS_COMMON_STATISTICS_H_

#include <algorithm>
#include <cmath>

#include "absl/types/span.h"

namespace wcdp {

double Mean(absl::Span<const double> samples);

// The unbiased estimate; 0 for fewer than two samples.
double Variance(absl::Span<const double> samples);

// How many standard errors each side of a mean of `samples` draws give a
// two-sided interval of this confidence, by Student's t. For fewer than two
// samples, by the normal distribution.
double CriticalValue(double confidence, int samples);

// The mean cubed deviation from the mean.
double ThirdMoment(absl::Span<const double> samples);

struct Range {
  double low;
  double high;
};

// The 95% interval of an estimate: Student's, extended on the side of its skew
// as far as Hall's transformation asks. A paired gap is 0 on most scenarios and
// large on a few, and Student's interval alone would too often end short of it.
// `skewness` is that of the estimate, not of one sample.
Range ConfidenceInterval(double value, double standard_error, double skewness,
                         int samples);

// How far events that a sample did not see could move its mean down and up.
struct Unseen {
  bool any() const { return below > 0 || above > 0; }
  Range Widen(Range interval) const {
    return {interval.low - below, interval.high + above};
  }
  // An allowance covers three events, and a standard error stands for one.
  double Inflate(double standard_error) const {
    const double one = std::max(below, above) / 3;
    return any() ? std::sqrt(standard_error * standard_error + one * one)
                 : standard_error;
  }

  double below = 0;
  double above = 0;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_STATISTICS_H_
