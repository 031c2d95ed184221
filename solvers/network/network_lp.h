#ifndef WCDP_SOLVERS_NETWORK_NETWORK_LP_H_
#define WCDP_SOLVERS_NETWORK_NETWORK_LP_H_

#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/network/network_model.h"

namespace wcdp {

// For each itinerary, from `first_period` up to `end_period`.
std::vector<double> ExpectedDemand(const NetworkModel& model, int first_period,
                                   int end_period);

struct SeatPrices {
  // The LP's optimum, computed from the prices, so an upper bound on it
  // whatever the solver's tolerance.
  double value;
  // By leg.
  std::vector<double> prices;
};

// Sells up to `demand` of each itinerary, in any fractions, within `seats`. On
// expected demand this is the deterministic LP.
absl::StatusOr<SeatPrices> SolveDemandLp(const NetworkModel& model,
                                         absl::Span<const int> seats,
                                         absl::Span<const double> demand);

// The fare less the prices of the itinerary's legs.
double Margin(const NetworkModel& model, absl::Span<const double> prices,
              int itinerary);

// The bound of the best value function that is affine in the seats:
//   maximise sum of p_tj fare_j y_tj, with y_tj in [0, 1] and y_tj <= w_ti for
//   each leg i of j, where w_ti is the leg's expected seats left in period t.
// It is computed from the duals, so it holds whatever the solver's tolerance.
absl::StatusOr<double> SolveAffineLp(const NetworkModel& model);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_NETWORK_NETWORK_LP_H_
