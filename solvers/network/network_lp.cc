#include "solvers/network/network_lp.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/linear_program.h"

namespace wcdp {
namespace {

// Merges the periods before `first` into one, and drops their limits y <= w.
// That is a relaxation, so if its solution keeps those limits it is optimal;
// if not, nothing is returned.
absl::StatusOr<std::optional<double>> SolveAffineFrom(const NetworkModel& model,
                                                      int first) {
  LinearProgram lp;
  // Adds one period's sales, and returns the columns of the seats after it.
  const auto add_period = [&](absl::Span<const double> demand,
                              const std::vector<int>& before, bool limited,
                              std::vector<int>* sales) {
    std::vector<std::vector<LinearProgram::Term>> balance(model.legs());
    for (int j = 0; j < model.itineraries(); ++j) {
      sales->push_back(
          lp.AddColumn(0, demand[j] > 0 ? 1 : 0, demand[j] * model.fares[j]));
      for (const int leg : model.LegsOf(j)) {
        balance[leg].push_back({sales->back(), demand[j]});
        if (limited && demand[j] > 0)
          lp.AddRow(-kInfinity, 0, {{sales->back(), 1}, {before[leg], -1}});
      }
    }
    std::vector<int> after(model.legs());
    for (int leg = 0; leg < model.legs(); ++leg) {
      after[leg] = lp.AddColumn(0, kInfinity, 0);
      balance[leg].insert(balance[leg].end(),
                          {{after[leg], 1}, {before[leg], -1}});
      lp.AddRow(0, 0, std::move(balance[leg]));
    }
    return after;
  };
  std::vector<int> seats(model.legs());
  for (int leg = 0; leg < model.legs(); ++leg)
    seats[leg] = lp.AddColumn(model.capacities[leg], model.capacities[leg], 0);
  std::vector<int> merged_sales, later_sales;
  const std::vector<int> merged_seats =
      add_period(ExpectedDemand(model, 0, first), seats, false, &merged_sales);
  seats = merged_seats;
  for (int t = first; t < model.periods(); ++t)
    seats = add_period(model.probabilities[t], seats, true, &later_sales);
  WCDP_RETURN_IF_ERROR(lp.Solve());
  for (int share = 0; share < model.shares(); ++share) {
    // Seats only fall, so the merged periods' last level is their lowest.
    if (lp.value(merged_sales[model.itinerary_of[share]]) >
        lp.value(merged_seats[model.leg_of[share]]) + 1e-9)
      return std::nullopt;
  }
  return lp.objective();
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
  LinearProgram lp;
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
        const std::optional<double> value,
        SolveAffineFrom(model, std::max(0, model.periods() - tail)));
    if (value) return *value;
    if (tail >= model.periods())
      return absl::InternalError(
          "CLP's solution of the affine LP breaks its constraints");
  }
}

}  // namespace wcdp
