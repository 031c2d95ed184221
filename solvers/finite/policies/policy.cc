#include "solvers/finite/policies/policy.h"

#include <vector>

#include "models/common/status_macros.h"

namespace wcdp {

absl::Status ScorePolicy::Choose(int period, absl::Span<const int> states,
                                 absl::Span<int> actions) const {
  thread_local std::vector<Options> scratch;
  std::vector<Options>& options = scratch;
  options.resize(states.size());
  for (int u = 0; u < states.size(); ++u) {
    options[u] = Options::InState(model_.unit(u), period, states[u],
                                  scores_[model_.project_of(u)][period].data());
  }
  WCDP_ASSIGN_OR_RETURN(const bool feasible,
                        knapsack_.Solve(period, options, prices_[period],
                                        Knapsack::Effort::kQuick, actions));
  if (feasible) return absl::OkStatus();
  return absl::FailedPreconditionError(absl::StrCat(
      "in period ", period,
      " the policy reaches a state in which the constraints cannot be met"));
}

ProjectTables RewardScores(const Model& model) {
  ProjectTables scores;
  for (const Project& project : model.projects()) {
    scores.emplace_back();
    for (const Stage& stage : project.stages)
      scores.back().stages.push_back(stage.reward);
  }
  return scores;
}

absl::StatusOr<double> Simulate(const Model& model, const Policy& policy,
                                const Penalty& penalty,
                                const Scenario& scenario) {
  const auto residual = [&](int period, absl::Span<const int> /*states*/,
                            absl::Span<const int> actions) {
    double sum = penalty.constant[period];
    for (int u = 0; u < actions.size(); ++u)
      sum += penalty.Of(model, u, period)[actions[u]];
    return sum;
  };
  return Simulate(model, policy, residual, scenario);
}

absl::StatusOr<double> Simulate(
    const Model& model, const Policy& policy,
    absl::FunctionRef<double(int, absl::Span<const int>, absl::Span<const int>)>
        residual,
    const Scenario& scenario) {
  std::vector<int> states(model.num_units());
  std::vector<int> actions(model.num_units());
  for (int u = 0; u < model.num_units(); ++u)
    states[u] = model.unit(u).initial_state;
  double sum = 0;
  for (int t = 0; t < scenario.periods(); ++t) {
    WCDP_RETURN_IF_ERROR(policy.Choose(t, states, absl::MakeSpan(actions)));
    if (!model.IsFeasible(t, actions))
      return BadInput("the policy breaks a constraint in period ", t);
    sum += scenario.weight(t) * residual(t, states, actions);
    scenario.Advance(t, actions, absl::MakeSpan(states));
  }
  return sum;
}

}  // namespace wcdp
