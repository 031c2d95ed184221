#ifndef WCDP_EXPERIMENTS_RUN_SOLVE_PLAN_H_
#define WCDP_EXPERIMENTS_RUN_SOLVE_PLAN_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "experiments/run/plan.h"

namespace wcdp {

enum class Preset {
  // The tightest bracket that we know how to get.
  kTight,
  // The same settings, with each method run once unless the planner is asked
  // for.
  kTightUnplanned,
  // The protocol of Ye, Zhu and Zhou.
  kPaper,
};

// A plan with one case: the problem in the file. With no `methods`, all that
// fit.
absl::StatusOr<Plan> PlanSolve(const std::string& path, Preset preset,
                               const std::vector<std::string>& methods,
                               const Overrides& overrides);

// The same for a model that is loaded. Errors call it `source`.
absl::StatusOr<Plan> PlanSolve(const std::string& name,
                               const std::string& source, ModelDefinition model,
                               Preset preset,
                               const std::vector<std::string>& methods,
                               const Overrides& overrides);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RUN_SOLVE_PLAN_H_
