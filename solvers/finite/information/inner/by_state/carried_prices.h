#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_STATE_CARRIED_PRICES_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_STATE_CARRIED_PRICES_H_

#include <vector>

#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/simulation/scenario.h"

namespace wcdp {

// The prices that one scenario's inner problem may give a budget that carries
// over. Spending up to each period is at most the budgets so far, and each unit
// of a balance pays the penalty's charge. So the bound holds if each *fall*,
//   price_t - decay_t (price_{t+1} - charge_{t+1}),
// is at least 0, where the last is the price itself. That is an order on the
// weighted prices, less the charges so far. Nearness is measured with the
// periods' weights, so the nearest such prices are an isotonic regression.
class CarriedPrices {
 public:
  // The budget's price in period t is at `first` + t `stride` in each list.
  CarriedPrices(const Model& model, const SeparablePenalty& penalty,
                const Scenario& scenario, int constraint, int first,
                int stride);

  int Place(int period) const { return first_ + period * stride_; }
  double charge(int period) const { return charges_[period]; }

  // What the constraint's tolerance is worth.
  double ToleranceIncome(absl::Span<const double> prices) const;
  // To the nearest prices that are allowed.
  void Clamp(absl::Span<double> prices) const;
  // To the nearest direction against which allowed prices can take a step.
  void Deflect(absl::Span<const double> prices,
               absl::Span<double> direction) const;

 private:
  // The least that the later prices allow.
  double Least(absl::Span<const double> prices, int period) const;
  // Makes `values` fall from each period that is `tied` to the next, and from
  // the last to `end` if that is tied.
  void Pool(const std::vector<bool>& tied, double end,
            std::vector<double>* values) const;

  const Scenario& scenario_;
  const int first_, stride_;
  const double tolerance_;
  // A fall below this is rounding.
  const double negligible_;
  std::vector<double> charges_;
  // The first periods, whose weights are not too small to divide by.
  int weighty_ = 0;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_STATE_CARRIED_PRICES_H_
