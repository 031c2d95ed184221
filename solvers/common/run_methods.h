#ifndef WCDP_SOLVERS_COMMON_RUN_METHODS_H_
#define WCDP_SOLVERS_COMMON_RUN_METHODS_H_

#include <functional>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "solvers/common/limits.h"
#include "solvers/common/method.h"
#include "solvers/common/settings.pb.h"

namespace wcdp {

struct MethodCall {
  // Whether it ran out of time; or was optional, and its method inapplicable or
  // too large; or is an entrant's, which fails alone.
  bool Skipped(const absl::Status& status) const {
    return entrant || IsOverdue(status) ||
           (optional && (absl::IsFailedPrecondition(status) ||
                         absl::IsResourceExhausted(status)));
  }

  // Its settings, with the work limit that an optional call gets.
  Settings InForce() const;

  // Those, with this share of its own part of the work target, and of its
  // effort.
  Settings AtShare(double share) const;

  const MethodInfo* method;
  Settings settings;
  // The user did not name the method, so it runs only within its
  // `automatic_work`.
  bool optional = false;
  bool entrant = false;
};

// Does the work unless it is overdue, and turns a lack of memory into an error.
absl::Status RunGuarded(absl::FunctionRef<absl::Status()> work);

// Runs the call of this number, under settings that hold its share of the work
// target.
using CallRunner = absl::FunctionRef<absl::Status(int call, const Settings&)>;

// How the calls ended, up to the first that failed and was not skipped. They
// run in order, except that methods that `run_aside` get a thread of their own,
// if one is free. Each has its own time limit. `running`, unless empty, is told
// from any thread which call is under way.
std::vector<absl::Status> RunMethods(
    const std::vector<MethodCall>& calls, CallRunner run,
    const std::function<void(int call)>& running = {});

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_RUN_METHODS_H_
