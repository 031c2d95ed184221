#ifndef WCDP_SOLVERS_COMMON_STATISTICS_H_
#define WCDP_SOLVERS_COMMON_STATISTICS_H_

#include "absl/types/span.h"

namespace wcdp {

double Mean(absl::Span<const double> samples);

// The unbiased estimate; 0 for fewer than two samples.
double Variance(absl::Span<const double> samples);

// How many standard errors each side of a mean of `samples` draws give a
// two-sided interval of this confidence, by Student's t. For fewer than two
// samples, by the normal distribution.
double CriticalValue(double confidence, int samples);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_STATISTICS_H_
