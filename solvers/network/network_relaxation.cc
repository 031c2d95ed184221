#include "solvers/network/network_relaxation.h"

#include <algorithm>

#include "solvers/network/requests.h"

namespace wcdp {

Resplitting::Resplitting(const NetworkModel& model, const LegValues& legs,
                         absl::Span<const double> splits,
                         absl::Span<const int> requests)
    : model_(model), legs_(legs), decisions_(model.legs()) {
  for (int t = 0; t < requests.size(); ++t) {
    const int j = requests[t];
    if (j == kNoRequest) continue;
    int position = size();
    for (int share = model.first_share[j]; share < model.first_share[j + 1];
         ++share) {
      decisions_[model.leg_of[share]].push_back(
          {t, splits[t * model.shares() + share], position++});
    }
    fares_.push_back(model.fares[j]);
    first_.push_back(position);
  }
}

double Resplitting::BestPath(int leg, const std::vector<double>& additions,
                             std::vector<double>* accepted) {
  const std::vector<Decision>& decisions = decisions_[leg];
  const int count = static_cast<int>(decisions.size());
  const int capacity = model_.capacities[leg];
  const int width = capacity + 1;
  to_go_.resize(std::max<size_t>(to_go_.size(), (count + 1) * width));
  std::fill_n(&to_go_[count * width], width, 0.0);
  struct Choice {
    double reject;
    double accept;
  };
  const auto choice = [&](int k, int seats) {
    const double* const next = &to_go_[(k + 1) * width];
    const double margin = decisions[k].split -
                          legs_.SeatValue(leg, decisions[k].period + 1, seats);
    const double reject = next[seats] - std::max(margin, 0.0);
    return Choice{reject, next[seats - 1] + std::min(margin, 0.0) +
                              additions[decisions[k].position]};
  };
  for (int k = count - 1; k >= 0; --k) {
    to_go_[k * width] = 0;
    for (int seats = std::max(1, capacity - k); seats <= capacity; ++seats) {
      const auto [reject, accept] = choice(k, seats);
      to_go_[k * width + seats] = std::max(reject, accept);
    }
  }
  for (int k = 0, seats = capacity; k < count; ++k) {
    const bool accepts =
        seats > 0 && choice(k, seats).accept > choice(k, seats).reject;
    (*accepted)[decisions[k].position] = accepts;
    seats -= accepts;
  }
  return to_go_[capacity];
}

ConvexFunction::Slope Resplitting::Probe(const std::vector<double>& additions,
                                         std::vector<double>* direction) {
  Slope slope{0, 0};
  for (int leg = 0; leg < model_.legs(); ++leg)
    slope.value += BestPath(leg, additions, direction);
  for (int r = 0; r < fares_.size(); ++r) {
    slope.steepness += BalanceShares(
        fares_[r], absl::MakeSpan(*direction)
                       .subspan(first_[r], first_[r + 1] - first_[r]));
  }
  return slope;
}

}  // namespace wcdp
