#ifndef WCDP_SOLVERS_FINITE_EXACT_UNCONSTRAINED_H_
#define WCDP_SOLVERS_FINITE_EXACT_UNCONSTRAINED_H_

#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "solvers/finite/core/separable_value.h"

namespace wcdp {

struct UnconstrainedOptimum {
  double value = 0;
  // 1 for each state's optimal action, and 0 for the others.
  ActionTables scores;
};

// Solves a model that FallsApart project by project, under any criterion, and
// lists no joint states.
absl::StatusOr<UnconstrainedOptimum> SolveUnconstrained(const Model& model,
                                                        double work_limit);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_EXACT_UNCONSTRAINED_H_
