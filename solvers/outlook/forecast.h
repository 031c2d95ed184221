#ifndef WCDP_SOLVERS_OUTLOOK_FORECAST_H_
#define WCDP_SOLVERS_OUTLOOK_FORECAST_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "models/common/random.h"
#include "models/finite/model.h"
#include "solvers/finite/core/policy.h"

namespace wcdp {

// What a policy comes to in each period, over a sample of scenarios. Amounts
// are in the user's sign, and not discounted.
struct Forecast {
  enum class Measure {
    // For each constraint. The period's own, without a balance.
    kBudget,
    kSpending,
    // For each that carries over: what this period leaves.
    kCarriedOver,
    // The cost or the reward, without terminal values.
    kAmount,
    // Those, after the last period.
    kTerminalAmount,
    // For each name of a state: the copies in it as the period begins, and
    // after the last.
    kCopies,
  };
  struct Spread {
    // The horizon stands for the end.
    int period;
    double mean;
    double standard_error;
    // The sample's 5% and 95% points.
    double low, high;
  };
  struct Series {
    Measure measure;
    // Of the constraint or the state.
    std::string name;
    std::vector<Spread> periods;
  };

  int scenarios = 0;
  // Fewer than the horizon if that is very long.
  int periods = 0;
  std::vector<Series> series;
};

// Without a number of `scenarios`, it takes 2,000, or fewer where they are
// dear. `model` is the problem's, as the policy has it.
absl::StatusOr<Forecast> MakeForecast(const Problem& problem,
                                      const Model& model, const Policy& policy,
                                      const RandomStream& stream,
                                      std::optional<int> scenarios);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_OUTLOOK_FORECAST_H_
