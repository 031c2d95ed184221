#ifndef WCDP_TESTS_STRESS_FEATURES_H_
#define WCDP_TESTS_STRESS_FEATURES_H_

#include <cstdint>

#include "models/finite/problem.pb.h"

namespace wcdp {

// Each adds one feature to a small problem that has none of them, with numbers
// as awkward as its own. They must come in this order.

// Two or three states, which may be rare, absorbing, periodic or out of reach.
// Rewards, usages, rows and budgets depend on it, with the period too.
Problem WithSignal(Problem problem, uint64_t seed);
// These two need a horizon, and do nothing without one.
Problem WithTerminalValues(Problem problem, uint64_t seed);
// For its ceilings, as `carry_over` or as a `total_budget`. The horizon is cut
// where the balances would be too many for brute force.
Problem WithCarryOver(Problem problem, uint64_t seed);

// Some of those and costs, alone or together.
Problem WithFeatures(Problem problem, uint64_t seed);

}  // namespace wcdp

#endif  // WCDP_TESTS_STRESS_FEATURES_H_
