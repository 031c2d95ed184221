#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_REGIME_BOUND_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_REGIME_BOUND_H_

#include <vector>

#include "Eigen/Core"
#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "solvers/finite/lagrangian/feedback/price_regimes.h"

namespace wcdp {

// An upper bound on the shaped problem's optimum, for any PriceRegimes whose
// branches are distributions and whose prices have the right signs.
//
// Give each regime a separable value, and let V be the least of them. Then V at
// the next state is at most the mean of any regime's two branches, less |S|,
// where S is the sum of the parts' leans. The copies' LuckCharges sum to at
// most E|S|. So if each part's value in each regime is at least the greatest
//   reward - price . usage + E[mean] - LuckCharge of the lean,
// then V is a supersolution. The steady layers are solved by iteration, and
// then raised by their largest shortfall.
//
// `guess` gives a part's steady tables to start from. They get at most so many
// `sweeps`. The bound is not finite if any of its numbers is not.
absl::StatusOr<double> BoundByRegimes(
    const PriceRegimes& regimes,
    absl::FunctionRef<const std::vector<Eigen::MatrixXd>&(int)> guess,
    int sweeps);

// About what that costs, without the sweeps.
double RegimeBoundWork(const ShapedProblem& problem, int size, int periods);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_REGIME_BOUND_H_
