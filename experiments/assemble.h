#ifndef WCDP_EXPERIMENTS_ASSEMBLE_H_
#define WCDP_EXPERIMENTS_ASSEMBLE_H_

#include <vector>

#include "experiments/plan.h"
#include "experiments/result.pb.h"

namespace wcdp {

// Averages the tasks' rows into one for each case, records how it was run, and
// compares it with the published numbers.
ResultTable Assemble(const Plan& plan, const std::vector<Row>& task_rows);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_ASSEMBLE_H_
