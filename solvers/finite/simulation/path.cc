#include "solvers/finite/simulation/path.h"

#include <memory>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/finite/simulation/scenario.h"

namespace wcdp {

absl::StatusOr<std::vector<PathStep>> SimulatePath(
    const Transitions& transitions, const Policy& policy, int first_period,
    std::vector<int> states, int periods, const RandomStream& stream) {
  const Model& model = transitions.model();
  WCDP_RETURN_IF_ERROR(model.CheckStates(first_period, states));
  // Only its draws are used, and those exist for every period.
  const Scenario scenario(transitions, {.truncation = 0}, stream);
  const std::unique_ptr<Policy::Agent> agent =
      policy.Start(scenario.PolicyStream());
  std::vector<PathStep> path;
  for (int t = first_period; t - first_period < periods && t != model.horizon();
       ++t) {
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    PathStep& step =
        path.emplace_back(PathStep{states, std::vector<int>(states.size())});
    WCDP_RETURN_IF_ERROR(agent->Act(t, states, absl::MakeSpan(step.actions)));
    if (!model.IsFeasible(t, step.actions))
      return BadInput("the policy breaks a constraint in period ", t);
    for (int c = 0; c < states.size(); ++c)
      step.reward += model.copy(c).stage(t).reward[step.actions[c]];
    scenario.Advance(t, 0, step.actions, absl::MakeSpan(states));
  }
  return path;
}

}  // namespace wcdp
