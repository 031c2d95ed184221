#include "solvers/finite/exact/unconstrained.h"

#include <memory>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/parallel.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/exact/counts/count_exact.h"
#include "solvers/finite/exact/exact.h"

namespace wcdp {
namespace {

// Returns one copy's value, and marks its optimal actions.
absl::StatusOr<double> SolveProject(const Model& model, int n,
                                    double work_limit, ActionTables* scores) {
  WCDP_ASSIGN_OR_RETURN(const Model alone, OneCopyOf(model, n));
  double value = 0;
  std::shared_ptr<const MarkovPolicy> policy;
  if (model.criterion() == Criterion::kAverage) {
    WCDP_ASSIGN_OR_RETURN(const CountOptimum optimum,
                          SolveByCounts(Classes::Merged(alone), work_limit));
    value = optimum.value;
    policy = optimum.policy;
  } else {
    WCDP_ASSIGN_OR_RETURN(const ExactValue exact,
                          SolveExactly(alone, work_limit, {.policy = true}));
    value = exact.start_value;
    policy = exact.policy;
  }
  if (policy == nullptr) return TableTooLarge();
  for (const Node node : model.Nodes(scores->stages(n))) {
    for (int x = 0; x < alone.projects()[0].num_states(); ++x) {
      int action = 0;
      WCDP_RETURN_IF_ERROR(policy->Choose(node, {x}, {&action, 1}));
      scores->Row(n, node)[action] = 1;
    }
  }
  return value;
}

}  // namespace

absl::StatusOr<UnconstrainedOptimum> SolveUnconstrained(const Model& model,
                                                        double work_limit) {
  UnconstrainedOptimum optimum;
  const int rows = model.horizon().value_or(1) * model.num_signals();
  WCDP_RETURN_IF_ERROR(
      CheckSize(rows * CountActions(model, /*with_copies=*/false),
                Model::kMostNumbers, "actions over all periods", "lagrangian"));
  for (const Project& project : model.projects())
    optimum.scores.Add(rows, project.num_actions());
  std::vector<double> values(model.num_projects());
  WCDP_RETURN_IF_ERROR(
      TryParallelFor(model.num_projects(), [&](int n) -> absl::Status {
        WCDP_ASSIGN_OR_RETURN(
            values[n], SolveProject(model, n, work_limit, &optimum.scores));
        return absl::OkStatus();
      }));
  WCDP_ASSIGN_OR_RETURN(optimum.value, SumOverCopies(model, values));
  return optimum;
}

}  // namespace wcdp
