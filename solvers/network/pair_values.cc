#include "solvers/network/pair_values.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "Eigen/Core"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/common/size_check.h"

namespace wcdp {
namespace {

// Saved policies depend on both.
constexpr double kMostCorrections = 2.5e7;
constexpr double kFewestStoredPeriods = 10;

// By the seats on a pair's first leg, and then on its second.
using SeatGrid =
    Eigen::Array<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

// One kind of request that a pair sees: for one of its legs, or for both.
struct PairSales {
  // The seats that it takes of each leg.
  int first, second;
  // For each itinerary: its number, and its shares on the pair.
  std::vector<std::pair<int, std::vector<int>>> itineraries;
};

std::vector<PairSales> SalesOf(const NetworkModel& model, int first,
                               int second) {
  std::vector<PairSales> kinds = {{1, 0}, {0, 1}, {1, 1}};
  for (int j = 0; j < model.itineraries(); ++j) {
    std::vector<int> shares;
    for (int s = model.first_share[j]; s < model.first_share[j + 1]; ++s) {
      if (model.leg_of[s] == first || model.leg_of[s] == second)
        shares.push_back(s);
    }
    if (shares.empty()) continue;
    const bool on_first = model.leg_of[shares[0]] == first;
    kinds[shares.size() == 2 ? 2
          : on_first         ? 0
                             : 1]
        .itineraries.emplace_back(j, shares);
  }
  return kinds;
}

}  // namespace

PairValues::PairValues(const NetworkModel& model, std::vector<double> splits)
    : model_(model),
      splits_(std::move(splits)),
      legs_(model, 0, model.capacities),
      links_(model.legs()) {
  legs_.Solve(splits_);
  std::set<std::pair<int, int>> connected;
  for (int j = 0; j < model.itineraries(); ++j) {
    for (const int first : model.LegsOf(j)) {
      for (const int second : model.LegsOf(j)) {
        if (first < second) connected.emplace(first, second);
      }
    }
  }
  for (const auto& [first, second] : connected) {
    const int pair = static_cast<int>(pairs_.size());
    links_[first].push_back({second, pair});
    links_[second].push_back({first, pair});
    pairs_.push_back({first, second});
  }
}

absl::StatusOr<PairValues> PairValues::Create(const NetworkModel& model,
                                              std::vector<double> splits,
                                              double work_limit) {
  PairValues values(model, std::move(splits));
  double cells = 0, work = 0;
  for (const Pair& pair : values.pairs_) {
    const double own = (model.capacities[pair.first] + 1.0) *
                       (model.capacities[pair.second] + 1.0);
    cells += own;
    work += (own + 50) * model.periods() *
            (5 + model.shares_on[pair.first].size() +
             model.shares_on[pair.second].size());
  }
  WCDP_RETURN_IF_ERROR(CheckSize(cells, kMostCorrections / kFewestStoredPeriods,
                                 "pairs of seats on connected legs",
                                 "lagrangian_policy"));
  WCDP_RETURN_IF_ERROR(CheckWork(work, work_limit, "lagrangian_policy"));
  values.stride_ =
      1 + static_cast<int>(cells * model.periods() / kMostCorrections);
  WCDP_RETURN_IF_ERROR(TryParallelFor(values.pairs_.size(), [&](int i) {
    return values.Solve(&values.pairs_[i]);
  }));
  return values;
}

absl::Status PairValues::Solve(Pair* pair) const {
  const int rows = model_.capacities[pair->first] + 1;
  const int columns = model_.capacities[pair->second] + 1;
  const std::vector<PairSales> kinds =
      SalesOf(model_, pair->first, pair->second);
  SeatGrid later = SeatGrid::Zero(rows, columns);
  pair->corrections.reserve(later.size() * (1 + model_.periods() / stride_));
  pair->corrections.resize(later.size());
  for (int t = model_.periods() - 1; t >= 0; --t) {
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    SeatGrid now = later;
    for (const PairSales& sales : kinds) {
      const int height = rows - sales.first, width = columns - sales.second;
      const SeatGrid cost = later.bottomRightCorner(height, width) -
                            later.topLeftCorner(height, width);
      SeatGrid gain = SeatGrid::Zero(height, width);
      for (const auto& [j, shares] : sales.itineraries) {
        double income = 0;
        for (const int s : shares) income += splits_[t * model_.shares() + s];
        if (const double chance = model_.probabilities[t][j]; chance > 0)
          gain += chance * (income - cost).max(0.0);
      }
      now.bottomRightCorner(height, width) += gain;
    }
    later.swap(now);
    if ((model_.periods() - t) % stride_ != 0) continue;
    for (int x = 0; x < rows; ++x) {
      for (int y = 0; y < columns; ++y) {
        const double correction = later(x, y) - legs_.Value(pair->first, t, x) -
                                  legs_.Value(pair->second, t, y);
        pair->corrections.push_back(
            static_cast<float>(correction / model_.fare_sizes.scale));
      }
    }
  }
  return absl::OkStatus();
}

PairValues::Corrections PairValues::Of(int leg, const Link& link,
                                       int period) const {
  const Pair& pair = pairs_[link.pair];
  const int columns = model_.capacities[pair.second] + 1;
  const size_t stored = (model_.periods() - period) / stride_;
  Corrections view;
  view.table_ = pair.corrections.data() +
                stored * (model_.capacities[pair.first] + 1) * columns;
  view.own_step_ = leg == pair.first ? columns : 1;
  view.other_step_ = leg == pair.first ? 1 : columns;
  view.unit_ = model_.fare_sizes.scale;
  return view;
}

double PairValues::Value(int period, absl::Span<const int> seats) const {
  double value = 0;
  for (int leg = 0; leg < model_.legs(); ++leg) {
    value += legs_.Value(leg, period, seats[leg]);
    for (const Link& link : links_[leg]) {
      if (leg < link.other_leg)
        value += Of(leg, link, period)(seats[leg], seats[link.other_leg]);
    }
  }
  return value;
}

void PairValues::Prices(int period, absl::Span<const int> seats,
                        absl::Span<double> prices) const {
  for (int leg = 0; leg < model_.legs(); ++leg) {
    const int x = seats[leg];
    prices[leg] = x == 0 ? HUGE_VAL : legs_.SeatValue(leg, period, x);
    if (x == 0) continue;
    for (const Link& link : links_[leg]) {
      const Corrections correction = Of(leg, link, period);
      const int y = seats[link.other_leg];
      prices[leg] += correction(x, y) - correction(x - 1, y);
    }
  }
}

double PairValues::Cost(int period, absl::Span<const int> seats,
                        absl::Span<const double> prices, int itinerary) const {
  const absl::Span<const int> legs = model_.LegsOf(itinerary);
  double cost = 0;
  for (const int leg : legs) {
    cost += prices[leg];
    for (const Link& link : links_[leg]) {
      if (link.other_leg < leg || std::ranges::count(legs, link.other_leg) == 0)
        continue;
      // Each of the two prices took the other leg's seat to be unsold.
      const Corrections correction = Of(leg, link, period);
      const int x = seats[leg], y = seats[link.other_leg];
      cost -= correction(x, y) - correction(x - 1, y) - correction(x, y - 1) +
              correction(x - 1, y - 1);
    }
  }
  return cost;
}

}  // namespace wcdp
