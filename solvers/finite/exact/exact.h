#ifndef WCDP_SOLVERS_FINITE_EXACT_EXACT_H_
#define WCDP_SOLVERS_FINITE_EXACT_EXACT_H_

#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/core/joint_space.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/exact/table_policy.h"
#include "solvers/finite/exact/value_iteration.h"

namespace wcdp {

// The optimal value V of Bellman's equation, [4] of Ye, Zhu and Zhou.
struct ExactValue : JointValue {
  // R + discount E[V_{period + 1}] - V_period for a joint action.
  double Residual(const Model& model, const JointSpace& space, Node node,
                  int joint_state, absl::Span<const int> actions) const;

  // An optimal policy, if it was asked for and its table is not too large.
  std::shared_ptr<const TablePolicy> policy;
};

// What to keep besides the first period's values.
struct ExactOptions {
  bool all_periods = false;
  bool policy = false;
};

// The error for an optimal policy that was wanted, and not kept.
absl::Status TableTooLarge();

// Refuses a group whose joint states are too many to list.
absl::Status CheckJointStates(const Model& model, const Group& group,
                              absl::string_view instead);

// Whether there are several copies, and no constraint ties them together.
bool FallsApart(const Model& model);
// One copy of a project of such a model.
absl::StatusOr<Model> OneCopyOf(const Model& model, int project);
// The optimum, given that of each project's copy. FailedPrecondition if they
// cancel so far that it is not exact.
absl::StatusOr<double> SumOverCopies(const Model& model,
                                     absl::Span<const double> values);

// See IterateValues for the precision, and banks.h for budgets that carry over.
absl::StatusOr<ExactValue> SolveExactly(const Model& model, double work_limit,
                                        const ExactOptions& keep = {});

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_EXACT_EXACT_H_
