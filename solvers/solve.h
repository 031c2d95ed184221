#ifndef WCDP_SOLVERS_SOLVE_H_
#define WCDP_SOLVERS_SOLVE_H_

#include <atomic>
#include <functional>
#include <string>

#include "absl/status/statusor.h"
#include "solvers/family.h"
#include "solvers/solution.h"
#include "solvers/solver_options.h"

namespace wcdp {

// Each part may be empty. The functions are called from any thread, one at a
// time.
struct Monitor {
  // Given the label of the method that is under way.
  std::function<void(const std::string&)> running;
  std::function<void(const Line&)> finished;
  // Under the planner, `running` is given what a round does, and the lines come
  // at the end.
  std::function<void(const Round&)> round;
  // Once it is set, the methods that have not finished are skipped.
  const std::atomic<bool>* interrupt = nullptr;
};

// Runs the methods, chooses the best policy and bound, and measures the gap.
// The first request's settings speak for the whole solve: with a
// `target_gap_percent` the planner hands out the work, and otherwise each
// method runs once. Only the model, the requests and the scenarios decide the
// numbers, unless there is a time limit.
//
// An error is that of the first method to fail, under its label. It is an error
// too if all are skipped.
absl::StatusOr<Solution> Solve(AnyModel model, const SolverOptions& options,
                               const Monitor& monitor = {});

}  // namespace wcdp

#endif  // WCDP_SOLVERS_SOLVE_H_
