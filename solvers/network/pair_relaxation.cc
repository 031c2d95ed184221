#include "solvers/network/pair_relaxation.h"

#include <algorithm>

#include "Eigen/Core"
#include "solvers/common/limits.h"
#include "solvers/network/requests.h"

namespace wcdp {

PairRelaxation::PairRelaxation(const PairValues& values,
                               absl::Span<const int> requests, double strength)
    : values_(values), model_(values.model()), strength_(strength) {
  CountWork(Work(model_));
  for (const int capacity : model_.capacities)
    legs_.push_back({.charges = std::vector<double>(capacity + 1)});
  revenue_ = FollowPairPolicy(values, requests, [&](const PairOffer& offer) {
    const int request = requests[offer.period];
    for (int leg = 0; leg < model_.legs(); ++leg) Charge(offer, request, leg);
    if (request != kNoRequest) AddRequest(offer, request);
  });
}

double PairRelaxation::Work(const NetworkModel& model) {
  double work = 0;
  for (const int leg : model.leg_of) work += 100 + 5.0 * model.capacities[leg];
  return work * model.periods();
}

// Each array goes by this leg's seats.
void PairRelaxation::Charge(const PairOffer& offer, int request, int leg) {
  const int t = offer.period;
  const int capacity = model_.capacities[leg];
  const auto surprise = [&](int j) {
    return (j == request ? 1 : 0) - model_.probabilities[t][j];
  };
  const auto uses_leg = [&](int j) {
    return std::ranges::count(model_.LegsOf(j), leg) > 0;
  };
  Eigen::ArrayXd value(capacity + 1);
  for (int x = 0; x <= capacity; ++x)
    value[x] = values_.legs().Value(leg, t + 1, x);
  const Eigen::ArrayXd own_price = value.tail(capacity) - value.head(capacity);
  Eigen::ArrayXd charge = Eigen::ArrayXd::Zero(capacity + 1);

  // How each linked leg's price would differ with this one's seats.
  Eigen::ArrayXXd shifts(capacity + 1, model_.legs());
  for (const PairValues::Link& link : values_.links(leg)) {
    const PairValues::Corrections correction = values_.Of(leg, link, t + 1);
    const int y = offer.seats[link.other_leg];
    for (int x = 0; x <= capacity; ++x) value[x] += correction(x, y);
    if (y == 0) continue;
    auto shift = shifts.col(link.other_leg);
    for (int x = 0; x <= capacity; ++x)
      shift[x] = correction(x, y) - correction(x, y - 1);
    shift -= double{shift[offer.seats[leg]]};
    // Sales that pass this leg by still change what its seats are worth.
    double sold = 0;
    for (const int share : model_.shares_on[link.other_leg]) {
      const int j = model_.itinerary_of[share];
      if (offer.accepts[j] && !uses_leg(j)) sold += surprise(j);
    }
    charge -= strength_ * sold * shift;
  }

  const Eigen::ArrayXd price = value.tail(capacity) - value.head(capacity);
  Eigen::ArrayXd left(capacity);
  for (const int share : model_.shares_on[leg]) {
    const int j = model_.itinerary_of[share];
    if (surprise(j) == 0) continue;
    const double split = values_.splits()[t * model_.shares() + share];
    left.setConstant(model_.fares[j]);
    for (const int other : model_.LegsOf(j)) {
      if (other == leg) continue;
      left -= offer.prices[other];
      if (offer.seats[other] > 0) left -= shifts.col(other).head(capacity);
    }
    charge.tail(capacity) +=
        surprise(j) * (strength_ * (left.max(0.0) - price).max(0.0) +
                       (1 - strength_) * (split - own_price).max(0.0));
  }
  std::vector<double>& charges = legs_[leg].charges;
  Eigen::Map<Eigen::ArrayXd>(&charges[charges.size() - charge.size()],
                             charge.size()) +=
      charge - charge[offer.seats[leg]];
}

void PairRelaxation::AddRequest(const PairOffer& offer, int request) {
  asked_.push_back(request);
  const double fare = model_.fares[request];
  const absl::Span<const int> legs = model_.LegsOf(request);
  // A leg that is sold out has an infinite price.
  const auto price = [&](int leg) {
    return std::clamp(offer.prices[leg], 0.0, 2 * fare);
  };
  double margin = fare;
  for (const int leg : legs) margin -= price(leg);
  for (const int leg : legs) {
    legs_[leg].places.push_back(static_cast<int>(start_.size()));
    start_.push_back(price(leg) + margin / legs.size());
    std::vector<double>& charges = legs_[leg].charges;
    charges.resize(charges.size() + model_.capacities[leg] + 1);
  }
}

double PairRelaxation::BestPath(int leg, const std::vector<double>& splits,
                                std::vector<double>* accepted) {
  const auto& [places, charges] = legs_[leg];
  const int count = static_cast<int>(places.size());
  const int capacity = model_.capacities[leg];
  CountWork(charges.size());
  to_go_.resize(charges.size());
  Eigen::Map<Eigen::ArrayXXd> to_go(to_go_.data(), capacity + 1, count + 1);
  const Eigen::Map<const Eigen::ArrayXXd> paid(charges.data(), capacity + 1,
                                               count + 1);
  to_go.col(count) = -paid.col(count);
  for (int k = count - 1; k >= 0; --k) {
    const auto next = to_go.col(k + 1);
    to_go(0, k) = next[0] - paid(0, k);
    to_go.col(k).tail(capacity) =
        next.tail(capacity).max(next.head(capacity) + splits[places[k]]) -
        paid.col(k).tail(capacity);
  }
  // Ties go to refusal, whatever the units' rounding.
  const double tie = 1e-9 * model_.fare_sizes.typical;
  for (int k = 0, seats = capacity; k < count; ++k) {
    const bool sells =
        seats > 0 &&
        to_go(seats - 1, k + 1) + splits[places[k]] > to_go(seats, k + 1) + tie;
    (*accepted)[places[k]] = sells ? 1 : 0;
    seats -= sells ? 1 : 0;
  }
  return to_go(capacity, 0);
}

ConvexFunction::Slope PairRelaxation::Probe(const std::vector<double>& splits,
                                            std::vector<double>* direction) {
  Slope slope{-revenue_, 0};
  for (int leg = 0; leg < model_.legs(); ++leg)
    slope.value += BestPath(leg, splits, direction);
  double* shares = direction->data();
  for (const int j : asked_) {
    const size_t legs = model_.LegsOf(j).size();
    slope.steepness += BalanceShares(model_.fares[j], {shares, legs});
    shares += legs;
  }
  return slope;
}

}  // namespace wcdp
