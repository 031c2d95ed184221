#ifndef WCDP_SOLVERS_NETWORK_NETWORK_RELAXATION_H_
#define WCDP_SOLVERS_NETWORK_NETWORK_RELAXATION_H_

#include <vector>

#include "absl/types/span.h"
#include "models/network/network_model.h"
#include "solvers/common/subgradient.h"
#include "solvers/network/fare_splits.h"

namespace wcdp {

// The relaxed inner problem on one sequence of requests, with the legs' value
// functions as the penalty. A point adds to the splits of the requests that
// came, keeping each fare's sum. Each leg then takes its best path, on which it
// earns those additions and pays its Lagrangian regret for every decision.
//
// The value is 0 at the origin, and the Lagrangian bound plus its mean at any
// points is an upper bound. Demand is common to the legs, but the penalty is a
// sum of terms of mean 0, one for each leg, so that does no harm.
class Resplitting : public ConvexFunction {
 public:
  // `legs` must be solved from period 0 at `splits`.
  Resplitting(const NetworkModel& model, const LegValues& legs,
              absl::Span<const double> splits, absl::Span<const int> requests);

  int size() const { return first_.back(); }

  Slope Probe(const std::vector<double>& additions,
              std::vector<double>* direction) override;

 private:
  // A request, as one of its legs sees it.
  struct Decision {
    int period;
    double split;
    // In the point.
    int position;
  };

  double BestPath(int leg, const std::vector<double>& additions,
                  std::vector<double>* accepted);

  const NetworkModel& model_;
  const LegValues& legs_;
  // By leg.
  std::vector<std::vector<Decision>> decisions_;
  // By request: its fare, and where its shares start in the point.
  std::vector<double> fares_;
  std::vector<int> first_ = {0};
  // Scratch, by decision and seats.
  std::vector<double> to_go_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_NETWORK_NETWORK_RELAXATION_H_
