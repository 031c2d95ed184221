#ifndef WCDP_SOLVERS_FINITE_EXACT_COUNTS_COUNT_EXACT_H_
#define WCDP_SOLVERS_FINITE_EXACT_COUNTS_COUNT_EXACT_H_

#include <memory>

#include "absl/status/statusor.h"
#include "solvers/finite/core/classes.h"
#include "solvers/finite/exact/counts/count_table_policy.h"
#include "solvers/finite/exact/exact.h"

namespace wcdp {

// The optimum under any criterion, on the counts of identical copies.
struct CountOptimum {
  double value;
  std::shared_ptr<const CountTablePolicy> policy;
  // Under average reward, where the joint states are few: the same policy and
  // its bias by joint state.
  std::shared_ptr<const ExactValue> joint;
};

absl::StatusOr<CountOptimum> SolveByCounts(const Classes& classes,
                                           double work_limit);

// A stationary policy's value over an infinite horizon; -infinity if it can
// run out of feasible actions. ResourceExhausted if its states are too many.
absl::StatusOr<double> ValueByCounts(const Model& model,
                                     const MarkovPolicy& policy,
                                     double work_limit);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_EXACT_COUNTS_COUNT_EXACT_H_
