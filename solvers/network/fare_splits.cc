#include "solvers/network/fare_splits.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace wcdp {

LegValues::LegValues(const NetworkModel& model, int first_period,
                     std::vector<int> seats)
    : model_(model),
      first_period_(first_period),
      seats_(std::move(seats)),
      thresholds_((model.periods() - first_period) * model.shares()) {
  for (const int count : seats_)
    values_.emplace_back((model.periods() - first_period + 1) * (count + 1));
}

std::vector<double> LegValues::EvenSplits() const {
  std::vector<double> splits(thresholds_.size());
  for (int i = 0; i < splits.size(); ++i) {
    const int j = model_.itinerary_of[i % model_.shares()];
    splits[i] = model_.fares[j] / model_.LegsOf(j).size();
  }
  return splits;
}

// Each further seat is worth less, so a share is accepted from some number of
// seats on. That number moves little between periods, and is found by walking.
void LegValues::SolveLeg(int leg, absl::Span<const double> splits) {
  const int seats = seats_[leg];
  const std::vector<int>& shares = model_.shares_on[leg];
  std::vector<int> walkers(shares.size(), 1);
  // By seats: the probability and the income of shares first accepted there.
  std::vector<double> rates(seats + 2), incomes(seats + 2);
  for (int t = model_.periods() - 1; t >= first_period_; --t) {
    const int offset = (t - first_period_) * model_.shares();
    const double* const probabilities = model_.probabilities[t].data();
    double* const now = &values_[leg][(t - first_period_) * (seats + 1)];
    const double* const next = now + seats + 1;
    for (int k = 0; k < shares.size(); ++k) {
      const double probability = probabilities[model_.itinerary_of[shares[k]]];
      if (probability == 0) continue;
      const double split = splits[offset + shares[k]];
      int x = walkers[k];
      while (x > 1 && split >= next[x - 1] - next[x - 2]) --x;
      while (x <= seats && split < next[x] - next[x - 1]) ++x;
      thresholds_[offset + shares[k]] = walkers[k] = x;
      rates[x] += probability;
      incomes[x] += probability * split;
    }
    double rate = 0;
    double income = 0;
    for (int x = 1; x <= seats; ++x) {
      rate += std::exchange(rates[x], 0);
      income += std::exchange(incomes[x], 0);
      now[x] = next[x] + (income - rate * (next[x] - next[x - 1]));
    }
  }
}

double LegValues::Solve(absl::Span<const double> splits) {
  bound_ = 0;
  for (int leg = 0; leg < model_.legs(); ++leg) {
    SolveLeg(leg, splits);
    bound_ += Value(leg, first_period_, seats_[leg]);
  }
  return bound_;
}

void LegValues::FindAcceptance(int leg, std::vector<double>* chances) const {
  const int seats = seats_[leg];
  // The chance of at least x seats, and the probability of shares first
  // accepted at x.
  std::vector<double> at_least(seats + 2, 1), rates(seats + 2);
  at_least.back() = 0;
  for (int t = first_period_; t < model_.periods(); ++t) {
    const int offset = (t - first_period_) * model_.shares();
    const double* const probabilities = model_.probabilities[t].data();
    for (const int share : model_.shares_on[leg]) {
      const int threshold = thresholds_[offset + share];
      (*chances)[offset + share] = at_least[threshold];
      rates[threshold] += probabilities[model_.itinerary_of[share]];
    }
    double rate = 0;
    for (int x = 1; x <= seats; ++x) {
      rate += std::exchange(rates[x], 0);
      at_least[x] -= rate * (at_least[x] - at_least[x + 1]);
    }
  }
}

ConvexFunction::Slope LegValues::Probe(const std::vector<double>& splits,
                                       std::vector<double>* direction) {
  Slope slope{Solve(splits), 0};
  for (int leg = 0; leg < model_.legs(); ++leg) FindAcceptance(leg, direction);
  // The request's probability is left out of the direction, so that rare
  // requests' splits move as fast as common ones'.
  double* chances = direction->data();
  for (int t = first_period_; t < model_.periods(); ++t) {
    for (int j = 0; j < model_.itineraries(); ++j) {
      const size_t legs = model_.LegsOf(j).size();
      slope.steepness += model_.probabilities[t][j] *
                         BalanceShares(model_.fares[j], {chances, legs});
      chances += legs;
    }
  }
  return slope;
}

SubgradientResult LegValues::Optimize(std::vector<double> splits,
                                      int iterations, double first_step) {
  const int patience = std::max(2, iterations / 20);
  SubgradientResult result = Minimize(*this, std::move(splits),
                                      {.iterations = iterations,
                                       .patience = patience,
                                       .first_step = first_step});
  Solve(result.point);
  return result;
}

double BalanceShares(double fare, absl::Span<double> chances) {
  const double mean =
      std::accumulate(chances.begin(), chances.end(), 0.0) / chances.size();
  double steepness = 0;
  for (double& chance : chances) {
    steepness += fare * (chance - mean) * (chance - mean);
    chance = fare * (chance - mean);
  }
  return steepness;
}

}  // namespace wcdp
