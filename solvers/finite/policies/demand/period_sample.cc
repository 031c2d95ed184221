#include "solvers/finite/policies/demand/period_sample.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "Eigen/Cholesky"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/common/statistics.h"

namespace wcdp {
namespace {

using Square = Eigen::Matrix<double, kLoads, kLoads>;

// As if so many more paths had shown the mean of all, or no slope.
constexpr double kPriorPaths = 2;
// The batches whose choices are counted.
constexpr int kCountedBatches = 4;
// In reward scales. It keeps a dead end from drowning all else in rounding.
constexpr float kLargestValue = 1e4;

}  // namespace

std::vector<Demand> SignalMeans::Means() const {
  Demand all = Demand::Zero();
  double count = 0;
  for (int s = 0; s < sums_.size(); ++s) {
    all += sums_[s];
    count += counts_[s];
  }
  all /= std::max(count, 1.0);
  std::vector<Demand> means;
  means.reserve(sums_.size());
  for (int s = 0; s < sums_.size(); ++s)
    means.emplace_back((sums_[s] + kPriorPaths * all) /
                       (counts_[s] + kPriorPaths));
  return means;
}

PeriodSample::PeriodSample(const Knapsack& knapsack, const DistinctRows& rows,
                           const ExploredPaths& paths, bool lumps)
    : model_(knapsack.model()),
      paths_(paths),
      markets_(std::min(CountThreads(), 1 + paths.paths() / Market::kLanes),
               Market(knapsack, rows, lumps)),
      prices_(paths.paths()),
      forecasts_(paths.paths()) {
  for (const Project& project : model_.projects())
    choices_.emplace_back(project.num_actions());
}

void PeriodSample::FormBatches() {
  int count = 0;
  // By signal: the batch that is being filled.
  std::vector<int> open(model_.num_signals(), -1);
  for (int path = 0; path < paths_.paths(); ++path) {
    int& batch = open[paths_.node(path, period_).signal()];
    if (batch < 0 || batches_[batch].paths.size() == Market::kLanes) {
      batch = count++;
      if (batch == batches_.size()) batches_.emplace_back();
      batches_[batch].paths.clear();
    }
    batches_[batch].paths.push_back(path);
  }
  batches_.resize(count);
}

absl::Status PeriodSample::Clear(int period, const DemandValue& value,
                                 const DemandValue::Period* next) {
  period_ = period;
  FormBatches();
  for (std::vector<double>& counts : choices_) std::ranges::fill(counts, 0);
  // Whole numbers add up alike, however the threads share them.
  std::vector<UsageProfile::Table> choices(markets_.size(), choices_);
  const auto clear = [&](int worker, int b) {
    Batch& batch = batches_[b];
    Market& market = markets_[worker];
    const Node node = paths_.node(batch.paths[0], period);
    std::vector<Market::Situation> situations;
    situations.reserve(batch.paths.size());
    for (const int path : batch.paths)
      situations.push_back(
          {paths_.states(path, period),
           next == nullptr
               ? Demand::Zero()
               : next->After(model_, node, paths_.actions(path, period))});
    market.Clear(node, value, next, situations);
    for (int lane = 0; lane < batch.paths.size(); ++lane) {
      const int path = batch.paths[lane];
      prices_[path] = market.prices(lane);
      // The new choices answer the old ones' forecast, and so overshoot.
      forecasts_[path] = situations[lane].forecast / 2;
      if (next != nullptr)
        forecasts_[path] += next->After(model_, node, market.actions(lane)) / 2;
    }
    batch.values.resize(model_.num_projects());
    for (int n = 0; n < model_.num_projects(); ++n) {
      batch.values[n] = market.values(n);
      if (b < kCountedBatches)
        market.CountChoices(n, absl::MakeSpan(choices[worker][n]));
    }
  };
  WCDP_RETURN_IF_ERROR(TryParallelFor(markets_.size(), [&](int worker) {
    for (size_t b = worker; b < batches_.size(); b += markets_.size())
      clear(worker, b);
    return CheckOverdue();
  }));
  for (const UsageProfile::Table& part : choices) {
    for (int n = 0; n < part.size(); ++n) {
      for (int a = 0; a < part[n].size(); ++a) choices_[n][a] += part[n][a];
    }
  }
  return absl::OkStatus();
}

std::vector<double> PeriodSample::PriceVariances() const {
  std::vector<double> variances, prices(paths_.paths());
  for (int l = 0; l < model_.num_constraints(); ++l) {
    for (int path = 0; path < prices.size(); ++path)
      prices[path] =
          static_cast<float>(prices_[path][l] * model_.constraints()[l].scale);
    variances.push_back(Variance(prices));
  }
  return variances;
}

void PeriodSample::Regress(const UsageProfile::Table& presence,
                           DemandValue::Period* fit,
                           SignalMeans* drifts) const {
  const int paths = paths_.paths();
  CountWork(300.0 * paths);
  std::vector<Demand> demands(paths);
  Demand mean = Demand::Zero();
  for (int path = 0; path < paths; ++path) {
    demands[path] = fit->At(model_, paths_.node(path, period_).signal(),
                            paths_.states(path, period_));
    mean += demands[path] / paths;
  }
  Square gram = kPriorPaths * Square::Identity();
  for (const Demand& demand : demands)
    gram += (demand - mean).lazyProduct((demand - mean).transpose());
  const Eigen::LDLT<Square> factors(gram);
  // A regression's slopes are the sum of these, each times its path's number.
  std::vector<Loads> influences(paths);
  fit->carry.setZero();
  for (int path = 0; path < paths; ++path) {
    const Demand influence = factors.solve(demands[path] - mean);
    influences[path] = influence.cast<float>();
    fit->carry += forecasts_[path].lazyProduct(influence.transpose());
  }
  for (int path = 0; path < paths; ++path)
    drifts->Add(paths_.node(path, period_).signal(),
                forecasts_[path] - fit->carry.lazyProduct(demands[path]));

  LoadTables slopes(model_.num_projects());
  fit->offsets.resize(model_.num_projects());
  fit->spreads.resize(model_.num_projects());
  ParallelFor(model_.num_projects(), [&](int n) {
    const int states = model_.projects()[n].num_states();
    CountWork(2.5 * paths * states);
    std::vector<Loads>& own = slopes[n];
    std::vector<double>& offsets = fit->offsets[n];
    own.assign(states, Loads::Zero());
    offsets.assign(states, 0);
    for (const Batch& batch : batches_) {
      Market::Lanes level = Market::Lanes::Zero();
      for (int x = 0; x < states; ++x) {
        if (presence[n][x] > 0)
          level += static_cast<float>(presence[n][x]) * batch.values[n][x];
      }
      for (int x = 0; x < states; ++x) {
        const Market::Lanes values =
            (batch.values[n][x] - level).max(-kLargestValue).min(kLargestValue);
        Loads sum = own[x];
        float total = 0;
        for (int lane = 0; lane < batch.paths.size(); ++lane) {
          sum += values[lane] * influences[batch.paths[lane]];
          total += values[lane];
        }
        own[x] = sum;
        offsets[x] += total;
      }
    }
    double square = 0;
    for (int x = 0; x < states; ++x) {
      offsets[x] = offsets[x] / paths - own[x].cast<double>().dot(mean);
      square += presence[n][x] * own[x].squaredNorm();
    }
    fit->spreads[n] = std::sqrt(square);
  });
  fit->slopes = std::make_shared<const LoadTables>(std::move(slopes));
}

}  // namespace wcdp
