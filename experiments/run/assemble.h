#ifndef WCDP_EXPERIMENTS_RUN_ASSEMBLE_H_
#define WCDP_EXPERIMENTS_RUN_ASSEMBLE_H_

#include <vector>

#include "experiments/result.pb.h"
#include "experiments/run/plan.h"
#include "experiments/summary/task_result.pb.h"

namespace wcdp {

// Averages the tasks' results into a row for each case, records how it was run,
// checks that its lines agree, and compares it with the published numbers.
ResultTable Assemble(const Plan& plan, const std::vector<TaskResult>& tasks);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RUN_ASSEMBLE_H_
