#ifndef WCDP_EXPERIMENTS_RUN_TASK_H_
#define WCDP_EXPERIMENTS_RUN_TASK_H_

#include <functional>
#include <string>

#include "absl/status/statusor.h"
#include "experiments/result.pb.h"
#include "experiments/run/plan.h"
#include "experiments/summary/task_result.pb.h"

namespace wcdp {

// Told, from any thread, the label of each method as it starts, and its line as
// it ends. Either may be empty.
struct MethodProgress {
  std::function<void(const std::string&)> running;
  std::function<void(const Estimate&)> finished;
};

// Runs every method on one instance.
// Nothing but the seed, the case and the instance's number decides it.
absl::StatusOr<TaskResult> RunTask(const Plan& plan, int task,
                                   const MethodProgress& progress = {});

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RUN_TASK_H_
