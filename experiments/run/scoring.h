#ifndef WCDP_EXPERIMENTS_RUN_SCORING_H_
#define WCDP_EXPERIMENTS_RUN_SCORING_H_

#include <functional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "experiments/result.pb.h"
#include "experiments/run/entrant.h"
#include "experiments/run/plan.h"
#include "solvers/solution.h"

namespace wcdp {

// What a suite stores for one task: the scores of each of its own policies.
absl::StatusOr<Scores> ScoreSolution(const Plan& plan, int task,
                                     const Solution& solution);

// A suite's stored rows for the plan's cases, with the entrants scored beside
// our policies. Nothing of ours runs. One that declines an instance, or fails
// on it, is among the `skipped` of that row's scores. `began` is told of each
// case, and may be empty.
absl::StatusOr<ResultTable> EnterSuite(
    const Plan& plan, const ResultTable& stored,
    const std::vector<Entrant>& entrants,
    const std::function<void(int number, const std::string& name)>& began = {});

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RUN_SCORING_H_
