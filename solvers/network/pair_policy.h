#ifndef WCDP_SOLVERS_NETWORK_PAIR_POLICY_H_
#define WCDP_SOLVERS_NETWORK_PAIR_POLICY_H_

#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/types/span.h"
#include "solvers/network/pair_values.h"

namespace wcdp {

// The policy whose bid prices are those of PairValues, in one period before its
// request is known.
struct PairOffer {
  int period;
  // By leg.
  std::vector<int> seats;
  std::vector<double> prices;
  // By itinerary.
  std::vector<bool> accepts;
};

// Shows each period's offer on one scenario. Returns the revenue.
double FollowPairPolicy(const PairValues& values,
                        absl::Span<const int> requests,
                        absl::FunctionRef<void(const PairOffer&)> visit);

// A sample of the policy's value, with PairValues as the control variate.
double SamplePairPolicy(const PairValues& values,
                        absl::Span<const int> requests);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_NETWORK_PAIR_POLICY_H_
