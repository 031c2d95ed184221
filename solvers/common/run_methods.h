#ifndef WCDP_SOLVERS_COMMON_RUN_METHODS_H_
#define WCDP_SOLVERS_COMMON_RUN_METHODS_H_

#include <functional>
#include <vector>

#include "absl/status/statusor.h"
#include "solvers/common/limits.h"
#include "solvers/common/outcome.h"
#include "solvers/common/settings.pb.h"
#include "solvers/common/solver.h"

namespace wcdp {

struct MethodCall {
  // Whether it ran out of time; or was optional, and its method inapplicable or
  // too large.
  bool Skipped(const absl::Status& status) const {
    return IsOverdue(status) ||
           (optional && (absl::IsFailedPrecondition(status) ||
                         absl::IsResourceExhausted(status)));
  }

  int method;
  Settings settings;
  // The user did not name the method, so it runs only within its
  // `automatic_work`.
  bool optional = false;
};

// Told, from any thread, which call is under way and what each one found.
struct CallListener {
  std::function<void(int call)> running;
  std::function<void(int call, const Outcome&)> finished;
};

// The calls' outcomes, up to the first that failed and was not skipped. They
// run in order, except that methods that `run_aside` get a thread of their own,
// if one is free. Each has its own time limit.
std::vector<absl::StatusOr<Outcome>> RunMethods(
    Solver& solver, const std::vector<MethodInfo>& methods,
    const std::vector<MethodCall>& calls, const CallListener& listener = {});

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_RUN_METHODS_H_
