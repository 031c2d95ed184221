#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_REGIME_KERNEL_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_REGIME_KERNEL_H_

#include "models/finite/project.h"

namespace wcdp {

// The number of regimes is a multiple of this.
inline constexpr int kRegimeBlock = 8;

// One part's Bellman step at one node, in all regimes at once. It is made for
// speed, and proves nothing: maxima are smoothed, and LuckCharge is estimated
// from a row's variance and skewness. Tables are as in PriceRegimes.
struct RegimeStep {
  const Stage& stage;
  const int* first_action;
  const double* rewards;
  int states;
  int regimes;
  // By regime and constraint.
  const double* deviations;
  // See LuckShares::Rule.
  double share_base;
  const double* share_slopes;
  // Values within this of each other are both chosen, in part.
  double width;
  // See RegimeLinks::LookAhead.
  const double* ahead;
  // Room for kRegimeScratch blocks for each action of one state.
  double* scratch;
};

inline constexpr int kRegimeScratch = 5;

void BackUpRegimes(const RegimeStep& step, double* values);

// The derivatives of the values, weighted by a table of copies. Each is added
// to, and has a row for each regime.
struct RegimeFlows {
  // With respect to `ahead`, and laid out like it.
  double* onward;
  // By constraint.
  double* usage;
  // What luck is charged.
  double* charges;
  // Its growth with the shares; and then that times each constraint's usage.
  double* share_gains;
};

void MoveRegimes(const RegimeStep& step, const double* copies,
                 const RegimeFlows& flows);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_REGIME_KERNEL_H_
