#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_INNER_SOLVER_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_INNER_SOLVER_H_

#include "absl/status/statusor.h"

namespace wcdp {

// Solves inner problems. `Inner` holds one scenario's, in the form that the
// solver wants: by_state/ fills a vector with a copy's states, and by_graph/
// lists the moves that the scenario allows. Thread-safe.
template <typename Inner>
class InnerSolver {
 public:
  virtual ~InnerSolver() = default;

  // The inner optimum, or an upper bound on it.
  virtual absl::StatusOr<double> Solve(Inner& inner) const = 0;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_INNER_SOLVER_H_
