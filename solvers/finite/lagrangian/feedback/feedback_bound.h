#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_FEEDBACK_BOUND_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_FEEDBACK_BOUND_H_

#include "absl/status/statusor.h"
#include "solvers/common/outcome.h"
#include "solvers/finite/lagrangian/feedback/shaped_problem.h"

namespace wcdp {

struct FeedbackOptions {
  // The operations that it aims for, and those beyond which it declines.
  double work;
  double work_limit;
  // Whether to give 0 at once if the least search is more than it aims for.
  bool rough = false;
};

// An upper bound on the shaped problem in the model's own units, by prices that
// respond to the copies' luck: see PriceRegimes. It is at most 0, which is the
// Lagrangian bound, and has no sampling error. The search cannot break it,
// since its result is evaluated apart.
absl::StatusOr<Outcome> BoundByFeedback(const ShapedProblem& problem,
                                        const FeedbackOptions& options);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_FEEDBACK_BOUND_H_
