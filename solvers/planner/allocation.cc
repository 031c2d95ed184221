#include "solvers/planner/allocation.h"

#include <algorithm>
#include <cmath>

namespace wcdp {
namespace {

constexpr int kFewestScenarios = 4;
// The most scenarios of the policy for each of the bound.
constexpr int kMostRatio = 256;
// Users read the policy's own error too, so it gets more scenarios for as long
// as that widens the gap's reach by less than this.
constexpr double kPolicysFavour = 1.04;

}  // namespace

Allocation::Allocation(const Progress& policy, const Progress& bound,
                       double sign, int most)
    : gap_((bound.outcome.estimate - policy.outcome.estimate) * sign),
      most_(most),
      work_(bound.bound.work + bound.policy.work + policy.policy.work),
      bound_variance_(bound.outcome.estimate.SmallestTermsVariance()),
      policy_variance_(gap_.ScenarioVariance() - bound_variance_),
      bound_unseen_((bound.outcome.estimate * sign).unseen().above *
                    bound.bound.scenarios),
      policy_unseen_((policy.outcome.estimate * sign).unseen().below *
                     policy.policy.scenarios),
      bound_work_(bound.bound.each()),
      policy_work_(bound.policy.each() + policy.policy.each()) {
  // A long run's scenarios are stretches of a few paths.
  if (policy.outcome.span) {
    const SampleMean& mean = policy.outcome.estimate;
    policy_variance_ =
        mean.ScenarioVariance() / mean.samples() * policy.policy.scenarios;
  }
}

SampleSizes Allocation::SizesFor(double work) const {
  const auto at_ratio = [&](int ratio) {
    const double bound =
        std::clamp<double>(work / (bound_work_ + ratio * policy_work_ + 1),
                           std::min(kFewestScenarios, most_), most_);
    return SampleSizes{
        static_cast<int>(bound),
        static_cast<int>(std::min<double>(ratio * std::floor(bound), most_))};
  };
  SampleSizes best = at_ratio(1);
  double least = Reach(best);
  for (int ratio = 2;
       ratio <= kMostRatio && bound_work_ > 0 && policy_work_ > 0; ratio *= 2) {
    const SampleSizes sizes = at_ratio(ratio);
    if (Work(sizes) > work) break;
    least = std::min(least, Reach(sizes));
    if (Reach(sizes) <= kPolicysFavour * least) best = sizes;
  }
  return best;
}

double Allocation::Reach(SampleSizes sizes) const {
  const double variance =
      bound_variance_ / sizes.bound + policy_variance_ / sizes.policy;
  return RoughCriticalValue(sizes.bound) * std::sqrt(std::max(variance, 0.0)) +
         bound_unseen_ / sizes.bound + policy_unseen_ / sizes.policy;
}

double Allocation::Work(SampleSizes sizes) const {
  return sizes.bound * bound_work_ + sizes.policy * policy_work_;
}

double Allocation::WorkFor(double reach) const {
  for (double work =
           Work({kFewestScenarios, kFewestScenarios}) + kFewestScenarios;
       ; work *= 1.2) {
    const SampleSizes sizes = SizesFor(work);
    if (Reach(sizes) <= reach) return work;
    if (sizes.bound == most_) return HUGE_VAL;
  }
}

}  // namespace wcdp
