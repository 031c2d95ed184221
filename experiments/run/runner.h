#ifndef WCDP_EXPERIMENTS_RUN_RUNNER_H_
#define WCDP_EXPERIMENTS_RUN_RUNNER_H_

#include <functional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "experiments/result.pb.h"
#include "experiments/run/plan.h"
#include "experiments/summary/task_result.pb.h"
#include "solvers/planner/round.h"

namespace wcdp {

using TaskFunction = std::function<absl::StatusOr<TaskResult>(int task)>;

// Runs tasks 0 to count - 1 somewhere, and returns their results in order, or
// the error of the first that fails.
using Executor = std::function<absl::StatusOr<std::vector<TaskResult>>(
    int count, const TaskFunction&)>;

// The executor for this process's own threads.
absl::StatusOr<std::vector<TaskResult>> RunOnThreads(int count,
                                                     const TaskFunction& run);

// That one, unless an entrant is a caller's own code. Such code may share its
// memory and its draws between instances, so these then take turns in order.
Executor ExecutorFor(const std::vector<Entrant>& entrants);

struct RunOptions {
  Executor executor = RunOnThreads;
  // If not empty, each finished task is saved here, and is not run again by the
  // same executable for the same model, settings and seed.
  std::string work_folder;
  // Given a line that says how far the run is. May be empty.
  std::function<void(const std::string&)> progress;
  // Given each method's line, for each instance, as it is ready. May be empty.
  std::function<void(const Estimate&)> finished;
  // Given each of the planner's rounds as it ends. May be empty.
  std::function<void(const Round&)> round;
};

absl::StatusOr<ResultTable> RunPlan(const Plan& plan,
                                    const RunOptions& options = {});

// A fingerprint of the running executable.
absl::StatusOr<std::string> BuildFingerprint();

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RUN_RUNNER_H_
