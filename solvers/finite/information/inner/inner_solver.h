#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_INNER_SOLVER_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_INNER_SOLVER_H_

#include <vector>

#include "absl/status/statusor.h"

namespace wcdp {

// Solves inner problems. `Problems` holds those of one scenario or more, in the
// form that a vector kernel wants: by_state/ fills a vector with a copy's
// states, and by_scenario/ with scenarios. Thread-safe.
template <typename Problems>
class InnerSolver {
 public:
  virtual ~InnerSolver() = default;

  // The most scenarios that it takes at once.
  virtual int batch_size() const { return 1; }
  // For each scenario, the inner optimum or an upper bound on it.
  virtual absl::StatusOr<std::vector<double>> Solve(
      Problems& problems) const = 0;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_INNER_SOLVER_H_
