#ifndef WCDP_EXPERIMENTS_COMPARE_REGRESSION_H_
#define WCDP_EXPERIMENTS_COMPARE_REGRESSION_H_

#include <string>
#include <vector>

#include "experiments/result.pb.h"
#include "experiments/run/plan.h"

namespace wcdp {

// Two runs agree if each number is within either tolerance. They leave room for
// another compiler's or library's rounding, and for nothing else. The absolute
// one shrinks with a row whose values are all below 1.
inline constexpr double kRelativeTolerance = 1e-7;
inline constexpr double kAbsoluteTolerance = 1e-9;

// What is wrong with the `stored` table, given a `fresh` run of the plan: moved
// numbers, changed verdicts or settings, missing or surplus cases, and verdicts
// other than MATCHED that have no reason. Empty if nothing is.
std::vector<std::string> FindRegressions(const Plan& plan,
                                         const ResultTable& stored,
                                         const ResultTable& fresh);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_COMPARE_REGRESSION_H_
