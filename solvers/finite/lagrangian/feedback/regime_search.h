#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_REGIME_SEARCH_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_REGIME_SEARCH_H_

#include <vector>

#include "Eigen/Core"
#include "solvers/finite/lagrangian/feedback/price_regimes.h"
#include "solvers/finite/lagrangian/feedback/regime_passes.h"

namespace wcdp {

// Lowers the bound of some PriceRegimes by gradient steps on all their numbers
// at once. It is convex in the prices, but not in the branches. Steps and
// smoothing are in proportion to the *swing*: how far the prices now lie from
// the multipliers. So the search needs no scale of its own.
class RegimeSearch {
 public:
  // The problem must outlive it. At first, a price keeps the share `carry` of
  // its deviation from one period to the next.
  RegimeSearch(const ShapedProblem& problem, int size, int periods,
               double carry);
  RegimeSearch(const RegimeSearch&) = delete;
  RegimeSearch& operator=(const RegimeSearch&) = delete;

  // `progress` runs from 0 to 1 over the search.
  void Step(double progress, int sweeps);

  const PriceRegimes& regimes() const { return regimes_; }
  const RegimePasses& passes() const { return passes_; }

 private:
  // Running means of a layer's slopes, by which its steps are sized.
  struct Memory {
    Eigen::ArrayXXd excess, excess_square;
    // By successor, and by row of its branches.
    std::vector<Eigen::ArrayXd> branch_square;
  };

  void StepPrices(int row, const RegimeSlopes& slopes, double rate);
  void StepBranches(int row, const RegimeSlopes& slopes, double rate,
                    double least_chance);
  void MeasureSwings(const std::vector<RegimeSlopes>& slopes);

  // By constraint.
  const std::vector<double> first_swings_;
  std::vector<double> swings_;
  PriceRegimes regimes_;
  RegimePasses passes_;
  std::vector<Memory> memories_;
  // What the running means of squares still lack, since they began at 0.
  double unseen_ = 1;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_REGIME_SEARCH_H_
