#include "solvers/network/pair_policy.h"

#include "solvers/common/limits.h"
#include "solvers/network/bid_price_policies.h"
#include "solvers/network/requests.h"

namespace wcdp {

double FollowPairPolicy(const PairValues& values,
                        absl::Span<const int> requests,
                        absl::FunctionRef<void(const PairOffer&)> visit) {
  const NetworkModel& model = values.model();
  CountWork(30.0 * model.periods() * model.shares());
  PairOffer offer{0, model.capacities, std::vector<double>(model.legs()),
                  std::vector<bool>(model.itineraries())};
  double revenue = 0;
  for (const int request : requests) {
    values.Prices(offer.period + 1, offer.seats, absl::MakeSpan(offer.prices));
    for (int j = 0; j < model.itineraries(); ++j)
      offer.accepts[j] = Accepts(model, offer.prices, j);
    visit(offer);
    ++offer.period;
    if (request == kNoRequest || !offer.accepts[request]) continue;
    revenue += model.fares[request];
    for (const int leg : model.LegsOf(request)) --offer.seats[leg];
  }
  return revenue;
}

double SamplePairPolicy(const PairValues& values,
                        absl::Span<const int> requests) {
  const NetworkModel& model = values.model();
  double sample = values.Value(0, model.capacities);
  FollowPairPolicy(values, requests, [&](const PairOffer& offer) {
    const int t = offer.period;
    sample += values.Value(t + 1, offer.seats) - values.Value(t, offer.seats);
    for (int j = 0; j < model.itineraries(); ++j) {
      if (offer.accepts[j] && model.probabilities[t][j] > 0)
        sample +=
            model.probabilities[t][j] *
            (model.fares[j] - values.Cost(t + 1, offer.seats, offer.prices, j));
    }
  });
  return sample;
}

}  // namespace wcdp
