#ifndef WCDP_EXPERIMENTS_RUN_TASK_H_
#define WCDP_EXPERIMENTS_RUN_TASK_H_

#include "absl/status/statusor.h"
#include "experiments/result.pb.h"
#include "experiments/run/plan.h"
#include "experiments/summary/task_result.pb.h"
#include "solvers/solve.h"

namespace wcdp {

// Runs every method on one instance. Nothing but the seed, the case and the
// instance's number decides the result.
absl::StatusOr<Solution> SolveTask(const Plan& plan, int task,
                                   const Monitor& monitor = {},
                                   const ExactOptions& exact = {});

// The same, as the assembly of its case needs it.
absl::StatusOr<TaskResult> RunTask(const Plan& plan, int task,
                                   const Monitor& monitor = {});

TaskResult ToTaskResult(const Experiment& experiment, const Solution& solution);

// One instance's line, as a TaskResult holds it.
Estimate ToEstimate(const Line& line);

RoundSummary ToSummary(const Round& round);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RUN_TASK_H_
