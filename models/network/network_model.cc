#include "models/network/network_model.h"

#include <algorithm>
#include <numeric>

#include "absl/strings/str_format.h"
#include "models/common/check_ranges.h"
#include "models/common/status_macros.h"

namespace wcdp {
namespace {

constexpr double kRounding = 1e-6;

double Total(const Network::Period& period) {
  return std::accumulate(period.probabilities().begin(),
                         period.probabilities().end(), 0.0);
}

absl::Status AddItinerary(const Network::Itinerary& itinerary,
                          NetworkModel* model) {
  if (itinerary.legs().empty())
    return BadInput("has no leg; it needs at least one");
  for (const int leg : itinerary.legs()) {
    if (leg >= model->legs())
      return BadInput("legs has ", leg, ", which is out of range; there are ",
                      model->legs());
    std::vector<int>& shares = model->shares_on[leg];
    if (!shares.empty() && shares.back() >= model->shares())
      return BadInput("legs has ", leg, " repeated");
    shares.push_back(static_cast<int>(model->leg_of.size()));
    model->leg_of.push_back(leg);
    model->itinerary_of.push_back(model->itineraries());
  }
  model->first_share.push_back(static_cast<int>(model->leg_of.size()));
  model->fares.push_back(itinerary.fare());
  return absl::OkStatus();
}

}  // namespace

absl::Status CheckPeriod(const Network::Period& period, int itineraries) {
  if (period.probabilities_size() != itineraries) {
    return BadInput("has ", period.probabilities_size(),
                    " probabilities; it must have one for each of the ",
                    itineraries, " itineraries");
  }
  if (Total(period) <= 1 + kRounding) return absl::OkStatus();
  return BadInput(absl::StrFormat(
      "the probabilities sum to %.9g; they must sum to at most 1",
      Total(period)));
}

absl::StatusOr<NetworkModel> NetworkModel::Create(const Network& network) {
  WCDP_RETURN_IF_ERROR(CheckRanges(network));
  if (network.itineraries().empty() || network.periods().empty())
    return BadInput("a network needs an itinerary and a period");
  NetworkModel model;
  model.capacities.assign(network.capacities().begin(),
                          network.capacities().end());
  model.shares_on.resize(model.legs());
  for (int j = 0; j < network.itineraries_size(); ++j) {
    WCDP_RETURN_IF_ERROR(At(absl::StrCat("itineraries[", j, "]"),
                            AddItinerary(network.itineraries(j), &model)));
  }
  const double seats = std::accumulate(
      model.capacities.begin(), model.capacities.end(), 1.0 * model.legs());
  if ((seats + model.shares()) * network.periods_size() > kMostNumbers) {
    return BadInput(
        "periods times seats and itineraries is more than the limit of ",
        kMostNumbers);
  }
  for (const Network::Period& period : network.periods()) {
    WCDP_RETURN_IF_ERROR(At(absl::StrCat("periods[", model.periods(), "]"),
                            CheckPeriod(period, model.itineraries())));
    const double total = std::max(1.0, Total(period));
    model.probabilities.emplace_back(period.probabilities().begin(),
                                     period.probabilities().end());
    for (double& probability : model.probabilities.back()) probability /= total;
  }
  model.fare_sizes = Magnitudes::Of(model.fares);
  return model;
}

}  // namespace wcdp
