#include "models/network/hub_and_spoke.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace wcdp {

absl::StatusOr<Network> MakeHubAndSpoke(const HubAndSpoke& definition,
                                        const RandomStream& stream) {
  const int spokes = definition.spokes();
  Network network;
  // One for each pair of places; its low and high fares are adjacent
  // itineraries.
  std::vector<double> popularity;
  for (int from = 0; from <= spokes; ++from) {
    for (int to = 0; to <= spokes; ++to) {
      if (from == to) continue;
      popularity.push_back(stream.Uniform(from, to, 0));
      for (const double ratio : {1.0, definition.fare_ratio()}) {
        Network::Itinerary& itinerary = *network.add_itineraries();
        if (from > 0) itinerary.add_legs(from - 1);
        if (to > 0) itinerary.add_legs(spokes + to - 1);
        itinerary.set_fare(ratio *
                           std::round(itinerary.legs_size() *
                                      (20 + 40 * stream.Uniform(from, to, 1))));
      }
    }
  }
  const double total =
      std::accumulate(popularity.begin(), popularity.end(), 0.0);
  std::vector<double> demand(2 * spokes);
  for (int t = 0; t < definition.periods(); ++t) {
    const double high_share = std::pow((t + 0.5) / definition.periods(), 2);
    Network::Period& period = *network.add_periods();
    for (int j = 0; j < network.itineraries_size(); ++j) {
      period.add_probabilities(popularity[j / 2] / total *
                               (j % 2 == 1 ? high_share : 1 - high_share));
      for (const int leg : network.itineraries(j).legs())
        demand[leg] += period.probabilities(j);
    }
  }
  for (const double seats : demand) {
    network.add_capacities(
        std::max(1, static_cast<int>(std::round(seats / definition.load()))));
  }
  return network;
}

}  // namespace wcdp
