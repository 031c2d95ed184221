#include "solvers/network/bid_price_policies.h"

#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/network/network_lp.h"
#include "solvers/network/requests.h"

namespace wcdp {
namespace {

// A fare that equals its prices but for rounding is accepted.
constexpr double kTie = 1e-9;
// As a share of the fare. The last splits are already near the best.
constexpr double kResolveStep = 0.1;

class DlpPolicy : public BidPricePolicy {
 public:
  explicit DlpPolicy(const NetworkModel& model) : model_(model) {}

  absl::Status Resolve(int period, const std::vector<int>& seats) override {
    WCDP_ASSIGN_OR_RETURN(
        solution_,
        SolveDemandLp(model_, seats,
                      ExpectedDemand(model_, period, model_.periods())));
    return absl::OkStatus();
  }

  double Price(int leg, int /*period*/, int /*seats*/) const override {
    return solution_.prices[leg];
  }

 private:
  const NetworkModel& model_;
  SeatPrices solution_;
};

class LagrangianPolicy : public BidPricePolicy {
 public:
  LagrangianPolicy(const NetworkModel& model, const LegValues& legs,
                   const std::vector<double>& splits, int iterations)
      : model_(model),
        legs_(&legs),
        splits_(&splits),
        iterations_(iterations) {}

  absl::Status Resolve(int period, const std::vector<int>& seats) override {
    if (period == 0) return absl::OkStatus();
    std::vector<double> rest(
        splits_->end() - (model_.periods() - period) * model_.shares(),
        splits_->end());
    own_splits_ = own_legs_.emplace(model_, period, seats)
                      .Optimize(std::move(rest), iterations_, kResolveStep)
                      .point;
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    legs_ = &*own_legs_;
    splits_ = &own_splits_;
    return absl::OkStatus();
  }

  double Price(int leg, int period, int seats) const override {
    return legs_->SeatValue(leg, period + 1, seats);
  }

 private:
  const NetworkModel& model_;
  // The shared solution at first, and then the policy's own.
  const LegValues* legs_;
  const std::vector<double>* splits_;
  int iterations_;
  std::optional<LegValues> own_legs_;
  std::vector<double> own_splits_;
};

}  // namespace

std::unique_ptr<BidPricePolicy> MakeDlpPolicy(const NetworkModel& model) {
  return std::make_unique<DlpPolicy>(model);
}

std::unique_ptr<BidPricePolicy> MakeLagrangianPolicy(
    const NetworkModel& model, const LegValues& legs,
    const std::vector<double>& splits, int iterations) {
  return std::make_unique<LagrangianPolicy>(model, legs, splits, iterations);
}

bool Accepts(const NetworkModel& model, absl::Span<const double> prices,
             int itinerary) {
  return Margin(model, prices, itinerary) >= -kTie * model.fares[itinerary];
}

void Sales::Sell(int period, absl::FunctionRef<bool(int)> accepts,
                 int request) {
  for (int leg = 0; leg < model_.legs(); ++leg) {
    const int seats = seats_[leg];
    seat_values_[leg] =
        seats > 0 ? control_.SeatValue(leg, period + 1, seats) : 0;
    revenue_.controlled += control_.Value(leg, period + 1, seats) -
                           control_.Value(leg, period, seats);
  }
  for (int j = 0; j < model_.itineraries(); ++j) {
    if (accepts(j))
      revenue_.controlled +=
          model_.probabilities[period][j] * Margin(model_, seat_values_, j);
  }
  if (request == kNoRequest || !accepts(request)) return;
  revenue_.plain += model_.fares[request];
  for (const int leg : model_.LegsOf(request)) --seats_[leg];
}

absl::StatusOr<Revenue> SellSeats(const NetworkModel& model,
                                  BidPricePolicy& policy, int solves,
                                  const LegValues& control,
                                  absl::Span<const int> requests) {
  Sales sales(model, control);
  const std::vector<int>& seats = sales.seats();
  std::vector<double> prices(model.legs());
  for (int t = 0; t < model.periods(); ++t) {
    const auto interval = [&](int64_t period) {
      return period * solves / model.periods();
    };
    if (t == 0 || interval(t) != interval(t - 1))
      WCDP_RETURN_IF_ERROR(policy.Resolve(t, seats));
    for (int leg = 0; leg < model.legs(); ++leg)
      prices[leg] =
          seats[leg] > 0 ? policy.Price(leg, t, seats[leg]) : HUGE_VAL;
    sales.Sell(
        t, [&](int j) { return Accepts(model, prices, j); }, requests[t]);
  }
  return sales.revenue();
}

}  // namespace wcdp
