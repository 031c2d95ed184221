#include "solvers/finite/information/inner/by_state/carried_prices.h"

#include <algorithm>

#include "solvers/common/limits.h"

namespace wcdp {

CarriedPrices::CarriedPrices(const Model& model,
                             const SeparablePenalty& penalty,
                             const Scenario& scenario, int constraint,
                             int first, int stride)
    : scenario_(scenario),
      first_(first),
      stride_(stride),
      tolerance_(model.constraints()[constraint].tolerance),
      negligible_(1e-9 * model.reward_scale() /
                  model.constraints()[constraint].scale),
      charges_(scenario.periods()) {
  for (int t = 0; t < scenario.periods(); ++t) {
    if (penalty.balance_charges.size() > 0)
      charges_[t] =
          penalty.balance_charges[scenario.node(t)]
                                 [model.constraints()[constraint].balance];
    weighty_ += scenario.weight(t) > 1e-6;
  }
}

double CarriedPrices::Least(absl::Span<const double> prices, int period) const {
  if (period + 1 == scenario_.periods()) return 0;
  return scenario_.decay(period) *
         (prices[Place(period + 1)] - charges_[period + 1]);
}

double CarriedPrices::ToleranceIncome(absl::Span<const double> prices) const {
  double income = 0;
  for (int t = 0; t < scenario_.periods(); ++t)
    income += scenario_.weight(t) * (prices[Place(t)] - Least(prices, t)) *
              tolerance_;
  return income;
}

// Pools adjacent violators.
void CarriedPrices::Pool(const std::vector<bool>& tied, double end,
                         std::vector<double>* values) const {
  struct Run {
    int begin;
    double mean, mass;
  };
  CountWork(20.0 * weighty_);
  std::vector<Run> runs;
  for (int t = 0; t < weighty_; ++t) {
    Run run{t, (*values)[t], 1 / scenario_.weight(t)};
    for (; run.begin > 0 && tied[run.begin - 1] && runs.back().mean < run.mean;
         runs.pop_back()) {
      const Run& before = runs.back();
      const double mass = before.mass + run.mass;
      run = {before.begin,
             (before.mass * before.mean + run.mass * run.mean) / mass, mass};
    }
    runs.push_back(run);
  }
  bool reaches_end = true;
  for (int t = weighty_ - 1; t >= 0; --t) {
    if (t < runs.back().begin) runs.pop_back();
    reaches_end = reaches_end && tied[t];
    (*values)[t] =
        reaches_end ? std::max(runs.back().mean, end) : runs.back().mean;
  }
}

void CarriedPrices::Clamp(absl::Span<double> prices) const {
  const auto raise = [&](int end) {
    for (int t = scenario_.periods() - 1; t >= end; --t)
      prices[Place(t)] = std::max(prices[Place(t)], Least(prices, t));
  };
  raise(weighty_);
  std::vector<double> values(weighty_), charged(weighty_);
  double sum = 0;
  for (int t = 0; t < weighty_; ++t) {
    charged[t] = sum += scenario_.weight(t) * charges_[t];
    values[t] = scenario_.weight(t) * prices[Place(t)] - sum;
  }
  Pool(std::vector<bool>(weighty_, true),
       scenario_.weight(weighty_ - 1) * Least(prices, weighty_ - 1) - sum,
       &values);
  for (int t = 0; t < weighty_; ++t)
    prices[Place(t)] = (values[t] + charged[t]) / scenario_.weight(t);
  // The bound must not hang on that arithmetic.
  raise(0);
}

void CarriedPrices::Deflect(absl::Span<const double> prices,
                            absl::Span<double> direction) const {
  std::vector<double> steps(weighty_);
  std::vector<bool> tied(weighty_);
  for (int t = 0; t < weighty_; ++t) {
    steps[t] = -scenario_.weight(t) * direction[Place(t)];
    tied[t] = prices[Place(t)] - Least(prices, t) <= negligible_;
  }
  Pool(tied, 0, &steps);
  for (int t = 0; t < scenario_.periods(); ++t)
    direction[Place(t)] = t < weighty_ ? -steps[t] / scenario_.weight(t) : 0;
}

}  // namespace wcdp
