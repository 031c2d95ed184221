#ifndef WCDP_SOLVERS_NETWORK_BID_PRICE_POLICIES_H_
#define WCDP_SOLVERS_NETWORK_BID_PRICE_POLICIES_H_

#include <memory>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/network/network_model.h"
#include "solvers/network/fare_splits.h"

namespace wcdp {

// Accepts a request if seats are left and its fare covers their prices. One
// object serves one scenario.
class BidPricePolicy {
 public:
  virtual ~BidPricePolicy() = default;

  // Computes the prices again, for the seats left at the start of a period.
  virtual absl::Status Resolve(int period, const std::vector<int>& seats) = 0;

  // Of the last of a leg's `seats`, to a request in `period`.
  virtual double Price(int leg, int period, int seats) const = 0;
};

// Prices are the duals of the deterministic LP.
std::unique_ptr<BidPricePolicy> MakeDlpPolicy(const NetworkModel& model);

// Prices are the legs' marginal values. `legs` are solved from period 0 at
// `splits`; later solves start from the last splits, for `iterations` steps.
std::unique_ptr<BidPricePolicy> MakeLagrangianPolicy(
    const NetworkModel& model, const LegValues& legs,
    const std::vector<double>& splits, int iterations);

// Whether an itinerary's fare covers these prices of its legs.
bool Accepts(const NetworkModel& model, absl::Span<const double> prices,
             int itinerary);

struct Revenue {
  double plain = 0;
  // With the same mean, and `control` as the control variate: its bound, plus
  // in each period the expected fare and change in its value, given the seats.
  double controlled = 0;
};

// One scenario's seats and revenue so far.
class Sales {
 public:
  Sales(const NetworkModel& model, const LegValues& control)
      : model_(model),
        control_(control),
        seats_(model.capacities),
        seat_values_(model.legs()),
        revenue_{.controlled = control.bound()} {}

  const std::vector<int>& seats() const { return seats_; }
  const Revenue& revenue() const { return revenue_; }

  // Takes one period. An itinerary that is accepted must have seats.
  void Sell(int period, absl::FunctionRef<bool(int itinerary)> accepts,
            int request);

 private:
  const NetworkModel& model_;
  const LegValues& control_;
  std::vector<int> seats_;
  std::vector<double> seat_values_;
  Revenue revenue_;
};

// Runs the policy on one scenario, solving `solves` times at equal intervals.
absl::StatusOr<Revenue> SellSeats(const NetworkModel& model,
                                  BidPricePolicy& policy, int solves,
                                  const LegValues& control,
                                  absl::Span<const int> requests);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_NETWORK_BID_PRICE_POLICIES_H_
