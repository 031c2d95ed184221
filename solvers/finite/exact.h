#ifndef WCDP_SOLVERS_FINITE_EXACT_H_
#define WCDP_SOLVERS_FINITE_EXACT_H_

#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/joint_space.h"
#include "solvers/finite/separable_value.h"
#include "solvers/finite/value_iteration.h"

namespace wcdp {

// The optimal value V of Bellman's equation [4].
struct ExactValue : JointValue {
  // R + discount E[V_{period + 1}] - V_period for a joint action.
  double Residual(const Model& model, const JointSpace& space, int period,
                  int joint_state, absl::Span<const int> actions) const;
};

// Refuses a group whose joint states are too many to list.
absl::Status CheckJointStates(const Model& model, const Group& group,
                              absl::string_view instead);

// See IterateValues, for the precision and for `keep_all_periods`.
absl::StatusOr<ExactValue> SolveExactly(const Model& model, double work_limit,
                                        bool keep_all_periods = false);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_EXACT_H_
