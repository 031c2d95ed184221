#ifndef WCDP_SOLVERS_NETWORK_FARE_SPLITS_H_
#define WCDP_SOLVERS_NETWORK_FARE_SPLITS_H_

#include <vector>

#include "absl/types/span.h"
#include "models/network/network_model.h"
#include "solvers/common/subgradient.h"

namespace wcdp {

// Topaloglu's Lagrangian bound. Each fare is split among its legs, differently
// in each period, and each leg sells its own seats for its shares by dynamic
// programming. The sum of the legs' values is an upper bound for any splits
// that add up to the fares, and is convex in them.
//
// Splits go by period, from `first_period`, and share.
class LegValues : public ConvexFunction {
 public:
  LegValues(const NetworkModel& model, int first_period,
            std::vector<int> seats);

  // Equal splits.
  std::vector<double> EvenSplits() const;

  // Solves the legs, and returns the bound.
  double Solve(absl::Span<const double> splits);

  // The subgradient is the difference between the legs' chances of accepting.
  Slope Probe(const std::vector<double>& splits,
              std::vector<double>* direction) override;

  // Searches from `splits`, and leaves the legs solved at the best.
  SubgradientResult Optimize(std::vector<double> splits, int iterations,
                             double first_step);

  // From the last Solve: a leg's value at the start of a period, and the value
  // of its last seat.
  double bound() const { return bound_; }
  double Value(int leg, int period, int seats) const {
    return Row(leg, period)[seats];
  }
  double SeatValue(int leg, int period, int seats) const {
    return Value(leg, period, seats) - Value(leg, period, seats - 1);
  }

 private:
  const double* Row(int leg, int period) const {
    return &values_[leg][(period - first_period_) * (seats_[leg] + 1)];
  }
  void SolveLeg(int leg, absl::Span<const double> splits);
  void FindAcceptance(int leg, std::vector<double>* chances) const;

  const NetworkModel& model_;
  int first_period_;
  std::vector<int> seats_;
  // By leg, then by period and seats.
  std::vector<std::vector<double>> values_;
  // Like the splits: the fewest seats with which the leg accepts the share.
  std::vector<int> thresholds_;
  double bound_ = 0;
};

// Turns the chances that an itinerary's legs accept into a direction that keeps
// its splits' sum, in proportion to its fare. Returns the steepness.
double BalanceShares(double fare, absl::Span<double> chances);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_NETWORK_FARE_SPLITS_H_
