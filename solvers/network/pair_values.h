#ifndef WCDP_SOLVERS_NETWORK_PAIR_VALUES_H_
#define WCDP_SOLVERS_NETWORK_PAIR_VALUES_H_

#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/network/network_model.h"
#include "solvers/network/fare_splits.h"

namespace wcdp {

// A value of all legs' seats that sees connections. The Lagrangian bound lets
// an itinerary's legs disagree on whether to sell it. Solving two connected
// legs together, with all other fares split as before, shows what that is
// worth. The value is the sum of the legs' own values and of each such pair's
// *correction*. It is exact for two legs, and otherwise no bound.
class PairValues {
 public:
  // For splits as LegValues takes them. The model must outlive the result.
  static absl::StatusOr<PairValues> Create(const NetworkModel& model,
                                           std::vector<double> splits,
                                           double work_limit);

  const NetworkModel& model() const { return model_; }
  const std::vector<double>& splits() const { return splits_; }
  const LegValues& legs() const { return legs_; }

  // One pair's corrections in one period, as one of its legs sees them.
  class Corrections {
   public:
    double operator()(int own_seats, int other_seats) const {
      return unit_ * table_[own_seats * own_step_ + other_seats * other_step_];
    }

   private:
    friend class PairValues;
    const float* table_;
    int own_step_, other_step_;
    double unit_;
  };

  struct Link {
    int other_leg;
    int pair;
  };
  absl::Span<const Link> links(int leg) const { return links_[leg]; }
  Corrections Of(int leg, const Link& link, int period) const;

  // At the start of a period.
  double Value(int period, absl::Span<const int> seats) const;
  // By leg: what its last seat adds to that; infinite if it has none.
  void Prices(int period, absl::Span<const int> seats,
              absl::Span<double> prices) const;
  // What selling an itinerary takes off that, given those prices.
  double Cost(int period, absl::Span<const int> seats,
              absl::Span<const double> prices, int itinerary) const;

 private:
  struct Pair {
    int first, second;
    // By stored period from the end, then by the two legs' seats, in units of
    // the fares' scale.
    std::vector<float> corrections;
  };

  PairValues(const NetworkModel& model, std::vector<double> splits);
  absl::Status Solve(Pair* pair) const;

  const NetworkModel& model_;
  std::vector<double> splits_;
  LegValues legs_;
  std::vector<Pair> pairs_;
  std::vector<std::vector<Link>> links_;
  // Corrections change slowly, so a large network stores only some periods'.
  int stride_ = 1;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_NETWORK_PAIR_VALUES_H_
