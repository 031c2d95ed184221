#ifndef WCDP_SOLVERS_NETWORK_PAIR_RELAXATION_H_
#define WCDP_SOLVERS_NETWORK_PAIR_RELAXATION_H_

#include <vector>

#include "absl/types/span.h"
#include "solvers/common/subgradient.h"
#include "solvers/network/pair_policy.h"
#include "solvers/network/pair_values.h"

namespace wcdp {

// How much more than the pair policy foresight could earn on one scenario.
//
// In each period a leg is charged what the request that came is worth to it, at
// its own seats, less the mean of that over all requests. The worth is that of
// PairValues, with the other legs where the policy left them. It depends only
// on the past, so the charge has mean 0 for every policy. Far from the policy's
// path it misleads, so it has weight `strength`, and the Lagrangian worth has
// the rest.
//
// A point splits the fares of the requests that came, and each leg takes its
// best path. At any point, the policy's value plus the mean is an upper bound.
class PairRelaxation : public ConvexFunction {
 public:
  PairRelaxation(const PairValues& values, absl::Span<const int> requests,
                 double strength);

  // Splits at which the legs agree with the policy.
  const std::vector<double>& start() const { return start_; }

  Slope Probe(const std::vector<double>& splits,
              std::vector<double>* direction) override;

  // Roughly the operations to set one up.
  static double Work(const NetworkModel& model);

 private:
  struct Leg {
    // Where each of its requests' splits lie in the point.
    std::vector<int> places;
    // By its requests, and then once more, and by seats: the charges since the
    // request before, less the policy's.
    std::vector<double> charges;
  };

  void Charge(const PairOffer& offer, int request, int leg);
  void AddRequest(const PairOffer& offer, int request);
  double BestPath(int leg, const std::vector<double>& splits,
                  std::vector<double>* accepted);

  const PairValues& values_;
  const NetworkModel& model_;
  const double strength_;
  std::vector<Leg> legs_;
  // The itineraries asked for, in order.
  std::vector<int> asked_;
  std::vector<double> start_;
  double revenue_ = 0;
  // Scratch.
  std::vector<double> to_go_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_NETWORK_PAIR_RELAXATION_H_
