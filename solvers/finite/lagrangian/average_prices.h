#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_AVERAGE_PRICES_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_AVERAGE_PRICES_H_

#include <vector>

#include "absl/status/statusor.h"
#include "solvers/common/stop_reason.pb.h"
#include "solvers/finite/lagrangian/multiplier_race.h"
#include "solvers/finite/lagrangian/priced_classes.h"

namespace wcdp {

inline constexpr char kNotInTheLongRun[] = "in the long run, even on average";

struct BestPrices {
  std::vector<double> multipliers;
  // By move: the long-run number of copies, which meet the budgets on average.
  std::vector<double> frequencies;
  StopReason stop_reason = CONVERGED;
};

// The best multipliers under average reward, from a race between cutting planes
// and an interior-point method. The second runs only under kBySize, since the
// first gives a corner of the LP where several solutions are best.
absl::StatusOr<BestPrices> FindBestPrices(MultiplierSolver solver,
                                          double work_limit,
                                          PricedClasses* priced);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_AVERAGE_PRICES_H_
