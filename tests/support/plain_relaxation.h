#ifndef WCDP_TESTS_SUPPORT_PLAIN_RELAXATION_H_
#define WCDP_TESTS_SUPPORT_PLAIN_RELAXATION_H_

#include "models/finite/model.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/simulation/scenario.h"

namespace wcdp {

// Ye, Zhu and Zhou's method for the relaxed inner problem, written plainly:
// scalar, in double precision, with every project's full DP at each step, until
// the subgradient is 0 or the steps run out. It is the baseline of the
// benchmarks and the reference of the tests. Returns the least value seen.
double PlainInnerValue(const Model& model, const SeparablePenalty& penalty,
                       const Scenario& scenario, int iterations);

}  // namespace wcdp

#endif  // WCDP_TESTS_SUPPORT_PLAIN_RELAXATION_H_
