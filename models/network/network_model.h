#ifndef WCDP_MODELS_NETWORK_NETWORK_MODEL_H_
#define WCDP_MODELS_NETWORK_NETWORK_MODEL_H_

#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/common/criterion.h"
#include "models/common/magnitudes.h"
#include "models/network/network.pb.h"

namespace wcdp {

// A validated Network. A *share* is one itinerary's use of one leg.
struct NetworkModel {
  static constexpr double kMostNumbers = 1e8;

  static absl::StatusOr<NetworkModel> Create(const Network& network);

  static Criterion criterion() { return Criterion::kFinite; }
  int legs() const { return static_cast<int>(capacities.size()); }
  int itineraries() const { return static_cast<int>(fares.size()); }
  int periods() const { return static_cast<int>(probabilities.size()); }
  int shares() const { return first_share.back(); }
  absl::Span<const int> LegsOf(int itinerary) const {
    return {&leg_of[first_share[itinerary]],
            static_cast<size_t>(first_share[itinerary + 1] -
                                first_share[itinerary])};
  }

  std::vector<int> capacities;
  std::vector<double> fares;
  // The size of an ordinary fare, to which tolerances are relative.
  Magnitudes fare_sizes;
  // By period and itinerary.
  std::vector<std::vector<double>> probabilities;
  // Itinerary j has the shares from first_share[j] up to first_share[j + 1].
  std::vector<int> first_share = {0};
  // By share.
  std::vector<int> leg_of, itinerary_of;
  // By leg.
  std::vector<std::vector<int>> shares_on;
};

// Fails if a period's probabilities sum to more than 1 plus rounding.
absl::Status CheckPeriod(const Network::Period& period, int itineraries);

}  // namespace wcdp

#endif  // WCDP_MODELS_NETWORK_NETWORK_MODEL_H_
