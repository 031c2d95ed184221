#ifndef WCDP_SOLVERS_PLANNER_ALLOCATION_H_
#define WCDP_SOLVERS_PLANNER_ALLOCATION_H_

#include <algorithm>

#include "solvers/common/estimator.h"

namespace wcdp {

// About how many standard errors a 95% interval reaches. Student's own quantile
// is too slow for the planner, which asks at each step of each search.
inline double RoughCriticalValue(int samples) {
  const double freedom = std::max(samples - 1, 1);
  return 1.96 + 2.4 / freedom + 3.5 / (freedom * freedom);
}

// Sizes for the samples behind a gap. The second is for the policy, and for any
// that the bound uses.
struct SampleSizes {
  int bound = 0;
  int policy = 0;
};

// How to share work between the two ends of a gap, and how far the gap's 95%
// interval will then *reach* above its estimate. It goes by the samples that
// the two ends have so far, which must be from one store.
class Allocation {
 public:
  // `sign` is -1 for a minimisation. No sample is to exceed `most`.
  Allocation(const Progress& policy, const Progress& bound, double sign,
             int most);

  // As it is now, with bounds above policies.
  const SampleMean& gap() const { return gap_; }
  double work() const { return work_; }

  // About the best sizes that cost this much, and what they give.
  SampleSizes SizesFor(double work) const;
  double Reach(SampleSizes sizes) const;
  double Work(SampleSizes sizes) const;
  // About the least work for a reach. Infinite if no sample is enough.
  double WorkFor(double reach) const;

 private:
  SampleMean gap_;
  int most_;
  double work_;
  // For each scenario. The gap's variance is the sum of these two over their
  // sizes. The second is below 0 where pairing cancels noise.
  double bound_variance_, policy_variance_;
  // An allowance for unseen events falls as the sample grows. These are for one
  // scenario.
  double bound_unseen_, policy_unseen_;
  double bound_work_, policy_work_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_PLANNER_ALLOCATION_H_
