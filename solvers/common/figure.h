#ifndef WCDP_SOLVERS_COMMON_FIGURE_H_
#define WCDP_SOLVERS_COMMON_FIGURE_H_

#include "absl/types/span.h"
#include "solvers/common/sample_mean.h"
#include "solvers/common/statistics.h"

namespace wcdp {

// An estimate without its samples: all that is needed to report it, or to
// average it over instances.
struct Figure {
  // Of one instance, to be passed to Pool.
  static Figure Of(const SampleMean& mean);

  // These two allow for unseen events.
  double standard_error() const { return unseen.Inflate(sampling_error); }
  Range interval() const;
  // The same estimate of minus the number.
  Figure Negated() const;

  double value = 0;
  double sampling_error = 0;
  double skewness = 0;
  // Scenarios, over all instances; 0 if nothing was sampled.
  int samples = 0;
  Unseen unseen;
  int sampled_instances = 0;
};

// The mean over independent instances.
Figure Pool(absl::Span<const Figure> instances);

// One instance's estimate, to the last digit as a table would show it.
inline Figure Report(const SampleMean& mean) {
  return Pool({Figure::Of(mean)});
}

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_FIGURE_H_
