#include "solvers/network/network_lp.h"

#include <algorithm>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/linear_program.h"

namespace wcdp {
namespace {

// One period of the affine LP, or several merged into one.
struct AffinePeriod {
  absl::Span<const double> demand;
  // Columns, by itinerary and by leg.
  std::vector<int> sales, seats_after;
  // Rows, by leg and by share; -1 for a share that has no limit.
  std::vector<int> balances, limits;
};

// The LP's Lagrangian dual, at CLP's duals with their signs put right. It is an
// upper bound on the LP whatever those duals are.
double BoundFromDuals(const NetworkModel& model, const LinearProgram& lp,
                      const std::vector<AffinePeriod>& periods) {
  // By leg: the value of a seat, which can only fall as time passes.
  std::vector<double> prices(model.legs());
  double bound = 0;
  for (auto period = periods.rbegin(); period != periods.rend(); ++period) {
    for (int leg = 0; leg < model.legs(); ++leg)
      prices[leg] = std::max(prices[leg], lp.dual(period->balances[leg]));
    std::vector<double> gains(model.itineraries());
    for (int j = 0; j < model.itineraries(); ++j)
      gains[j] = period->demand[j] * Margin(model, prices, j);
    for (int share = 0; share < model.shares(); ++share) {
      if (period->limits[share] < 0) continue;
      const double rent = std::max(0.0, lp.dual(period->limits[share]));
      gains[model.itinerary_of[share]] -= rent;
      prices[model.leg_of[share]] += rent;
    }
    for (const double gain : gains) bound += std::max(0.0, gain);
  }
  for (int leg = 0; leg < model.legs(); ++leg)
    bound += prices[leg] * model.capacities[leg];
  return bound;
}

struct AffineBound {
  double value;
  // Whether it is the full LP's optimum.
  bool least;
};

// Merges the periods before `first` into one, and drops their limits y <= w.
// That is a relaxation, so if its solution keeps those limits it is optimal.
absl::StatusOr<AffineBound> SolveAffineFrom(const NetworkModel& model,
                                            int first) {
  LinearProgram lp(model.fare_sizes.scale);
  std::vector<int> seats(model.legs());
  for (int leg = 0; leg < model.legs(); ++leg)
    seats[leg] = lp.AddColumn(model.capacities[leg], model.capacities[leg], 0);
  std::vector<AffinePeriod> periods;
  const auto add_period = [&](absl::Span<const double> demand, bool limited) {
    AffinePeriod& period = periods.emplace_back(AffinePeriod{demand});
    std::vector<std::vector<LinearProgram::Term>> balance(model.legs());
    for (int j = 0; j < model.itineraries(); ++j) {
      const int sale =
          lp.AddColumn(0, demand[j] > 0 ? 1 : 0, demand[j] * model.fares[j]);
      period.sales.push_back(sale);
      for (const int leg : model.LegsOf(j)) {
        balance[leg].push_back({sale, demand[j]});
        period.limits.push_back(
            limited && demand[j] > 0
                ? lp.AddRow(-kInfinity, 0, {{sale, 1}, {seats[leg], -1}})
                : -1);
      }
    }
    for (int leg = 0; leg < model.legs(); ++leg) {
      const int after = lp.AddColumn(0, kInfinity, 0);
      balance[leg].insert(balance[leg].end(), {{after, 1}, {seats[leg], -1}});
      period.balances.push_back(lp.AddRow(0, 0, std::move(balance[leg])));
      seats[leg] = after;
    }
    period.seats_after = seats;
  };
  const std::vector<double> merged = ExpectedDemand(model, 0, first);
  add_period(merged, /*limited=*/false);
  for (int t = first; t < model.periods(); ++t)
    add_period(model.probabilities[t], /*limited=*/true);
  WCDP_RETURN_IF_ERROR(lp.Solve());
  AffineBound bound{BoundFromDuals(model, lp, periods), true};
  for (int share = 0; share < model.shares(); ++share) {
    // Seats only fall, so the merged periods' last level is their lowest.
    if (lp.value(periods[0].sales[model.itinerary_of[share]]) >
        lp.value(periods[0].seats_after[model.leg_of[share]]) + 1e-9)
      bound.least = false;
  }
  return bound;
}

}  // namespace

std::vector<double> ExpectedDemand(const NetworkModel& model, int first_period,
                                   int end_period) {
  std::vector<double> demand(model.itineraries());
  for (int t = first_period; t < end_period; ++t) {
    for (int j = 0; j < model.itineraries(); ++j)
      demand[j] += model.probabilities[t][j];
  }
  return demand;
}

double Margin(const NetworkModel& model, absl::Span<const double> prices,
              int itinerary) {
  double margin = model.fares[itinerary];
  for (const int leg : model.LegsOf(itinerary)) margin -= prices[leg];
  return margin;
}

absl::StatusOr<SeatPrices> SolveDemandLp(const NetworkModel& model,
                                         absl::Span<const int> seats,
                                         absl::Span<const double> demand) {
  LinearProgram lp(model.fare_sizes.scale);
  for (int j = 0; j < model.itineraries(); ++j)
    lp.AddColumn(0, demand[j], model.fares[j]);
  for (int leg = 0; leg < model.legs(); ++leg) {
    std::vector<LinearProgram::Term> terms;
    for (const int share : model.shares_on[leg])
      terms.push_back({model.itinerary_of[share], 1});
    lp.AddRow(-kInfinity, seats[leg], std::move(terms));
  }
  WCDP_RETURN_IF_ERROR(lp.Solve());
  SeatPrices result{0};
  for (int leg = 0; leg < model.legs(); ++leg) {
    result.prices.push_back(std::max(0.0, lp.dual(leg)));
    result.value += result.prices[leg] * seats[leg];
  }
  for (int j = 0; j < model.itineraries(); ++j)
    result.value += demand[j] * std::max(0.0, Margin(model, result.prices, j));
  return result;
}

absl::StatusOr<double> SolveAffineLp(const NetworkModel& model) {
  // A limit binds only once a leg is down to its last seat, near the end.
  for (int tail = 16;; tail += tail / 2) {
    WCDP_ASSIGN_OR_RETURN(
        const AffineBound bound,
        SolveAffineFrom(model, std::max(0, model.periods() - tail)));
    if (bound.least || tail >= model.periods()) return bound.value;
  }
}

}  // namespace wcdp
