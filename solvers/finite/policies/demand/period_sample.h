#ifndef WCDP_SOLVERS_FINITE_POLICIES_DEMAND_PERIOD_SAMPLE_H_
#define WCDP_SOLVERS_FINITE_POLICIES_DEMAND_PERIOD_SAMPLE_H_

#include <vector>

#include "absl/status/statusor.h"
#include "solvers/finite/policies/demand/market.h"
#include "solvers/finite/policies/demand/usage_profile.h"
#include "solvers/finite/policies/fitted/explored_paths.h"

namespace wcdp {

// A mean for each signal. One that was seldom met is drawn towards the mean of
// all.
class SignalMeans {
 public:
  explicit SignalMeans(int signals)
      : sums_(signals, Demand::Zero()), counts_(signals) {}

  void Add(int signal, const Demand& demand) {
    sums_[signal] += demand;
    ++counts_[signal];
  }
  std::vector<Demand> Means() const;

 private:
  std::vector<Demand> sums_;
  std::vector<double> counts_;
};

// What the markets show in one period of some paths.
class PeriodSample {
 public:
  // The paths must outlive it. See Market for `lumps`.
  PeriodSample(const Knapsack& knapsack, const DistinctRows& rows,
               const ExploredPaths& paths, bool lumps);

  // Clears them all: see Market::Clear.
  absl::Status Clear(int period, const DemandValue& value,
                     const DemandValue::Period* next);

  // By constraint: the variance of the price of an ordinary usage.
  std::vector<double> PriceVariances() const;
  // By project and action: how often it was the best of its state.
  const UsageProfile::Table& choices() const { return choices_; }

  // Given its loads and centres, sets the slopes, offsets, spreads and carry of
  // `fit`. What the forecast leaves over is added to `drifts`. Each project's
  // values are counted from their mean under `presence`.
  void Regress(const UsageProfile::Table& presence, DemandValue::Period* fit,
               SignalMeans* drifts) const;

 private:
  // Paths that meet one signal, and so can share a Market.
  struct Batch {
    std::vector<int> paths;
    // By project and state.
    std::vector<std::vector<Market::Lanes>> values;
  };

  void FormBatches();

  const Model& model_;
  const ExploredPaths& paths_;
  int period_ = 0;
  // They take the batches in turn.
  std::vector<Market> markets_;
  std::vector<Batch> batches_;
  // By path.
  std::vector<std::vector<double>> prices_;
  std::vector<Demand> forecasts_;
  UsageProfile::Table choices_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_DEMAND_PERIOD_SAMPLE_H_
