#ifndef WCDP_EXPERIMENTS_TASK_H_
#define WCDP_EXPERIMENTS_TASK_H_

#include <functional>
#include <string>

#include "absl/status/statusor.h"
#include "experiments/plan.h"
#include "experiments/result.pb.h"

namespace wcdp {

// Told the label of each method as it starts. May be empty.
using MethodProgress = std::function<void(const std::string&)>;

// Runs every method on one instance, and returns a row of its estimates and
// gaps. Nothing but the seed, the case and the instance's number decides it.
absl::StatusOr<Row> RunTask(const Plan& plan, int task,
                            const MethodProgress& progress = nullptr);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_TASK_H_
