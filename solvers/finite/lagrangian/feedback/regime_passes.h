#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_REGIME_PASSES_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_REGIME_PASSES_H_

#include <vector>

#include "Eigen/Core"
#include "absl/types/span.h"
#include "solvers/finite/lagrangian/feedback/price_regimes.h"

namespace wcdp {

// What moves the smoothed bound, at one layer. Rows are regimes, and every
// entry is weighted by its regime's discounted chance.
struct RegimeSlopes {
  RegimeSlopes(const PriceRegimes& regimes, int row);
  RegimeSlopes& operator+=(const RegimeSlopes& other);

  Eigen::VectorXd chances;
  // By constraint: the usage less the budget.
  Eigen::MatrixXd excess;
  // For each of the RegimeLinks: the derivative with respect to its mixture.
  std::vector<Eigen::MatrixXd> mixtures;
  Eigen::VectorXd charges;
  // See LuckShares::Shift.
  std::vector<double> class_gains;
  LuckShares::Gains usage_gains;
};

// Finds those slopes: each part's values are solved backward through the
// layers, and its copies then follow them forward. The steady layers get only a
// few sweeps each time, from where the last ones ended.
class RegimePasses {
 public:
  // The regimes must outlive it, and may change between calls.
  explicit RegimePasses(const PriceRegimes& regimes);

  // Of one call to Run.
  static double Work(const ShapedProblem& problem, int size, int periods,
                     int sweeps);

  // By row. Choices are smoothed as if each price were in doubt by `blur`.
  std::vector<RegimeSlopes> Run(absl::Span<const double> blur, int sweeps);

  // A table for each signal.
  const std::vector<Eigen::MatrixXd>& steady_values(int part) const {
    return steady_[part].values;
  }

 private:
  class Pass;
  struct Steady {
    std::vector<Eigen::MatrixXd> values, copies;
  };

  const PriceRegimes& regimes_;
  // By part.
  std::vector<Steady> steady_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_REGIME_PASSES_H_
