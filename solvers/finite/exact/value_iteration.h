#ifndef WCDP_SOLVERS_FINITE_EXACT_VALUE_ITERATION_H_
#define WCDP_SOLVERS_FINITE_EXACT_VALUE_ITERATION_H_

#include <functional>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "solvers/finite/core/joint_space.h"
#include "solvers/finite/core/separable_value.h"

namespace wcdp {

struct JointValue {
  double start_value;
  // By node and joint state, numbered as in the whole model's JointSpace.
  // -infinity where the constraints cannot be met in every period.
  ByNode<std::vector<double>> values;
};

// A Bellman operator: one node's values from their mean over its successors,
// with each reward raised by `inflation` times its size.
using JointSweep = absl::FunctionRef<absl::StatusOr<std::vector<double>>(
    Node node, const std::vector<double>& next, double inflation)>;

// Moves a sweep's result nearer the fixed point. The bounds below hold for any
// values, so it needs no precision.
using JointLeap = std::function<void(std::vector<double>* values)>;

// Backward induction over a finite horizon, where `values` holds period 0 alone
// unless `keep_all_periods`. Over an infinite one, the operator must be the
// same from period `stationary` on, and is iterated until MacQueen's bounds
// close to 1e-11 of the start's value.
//
// FailedPrecondition if those bounds, with rounding, leave that value in doubt
// by more than 1e-6 of its size.
absl::StatusOr<JointValue> IterateValues(const Model& model,
                                         const JointSpace& space,
                                         int stationary, bool keep_all_periods,
                                         JointSweep sweep,
                                         const JointLeap& leap = nullptr);

// The most sweeps that this should take; a chain that mixes well takes fewer.
double CountSweeps(const Model& model);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_EXACT_VALUE_ITERATION_H_
