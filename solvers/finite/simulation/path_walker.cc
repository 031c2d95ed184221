#include "solvers/finite/simulation/path_walker.h"

#include <memory>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"

namespace wcdp {

absl::Status PathWalker::Act() {
  WCDP_RETURN_IF_ERROR(CheckOverdue());
  WCDP_RETURN_IF_ERROR(agent_->Act(node(), states_, absl::MakeSpan(actions_)));
  return model_.IsFeasible(node(), actions_) ? absl::OkStatus()
                                             : BreaksAConstraint(node());
}

void PathWalker::GoTo(Node next) {
  std::vector<double> totals(model_.carries_over() ? model_.num_constraints()
                                                   : 0);
  if (!totals.empty())
    model_.AddUsage(node_, 0, actions_, absl::MakeSpan(totals));
  GoTo(next, totals);
}

void PathWalker::GoTo(Node next, absl::Span<const double> totals) {
  for (int i = 0; const int l : model_.carried()) {
    const double left = model_.constraints()[l].budget(node()) - totals[l];
    balances_[i++] = left;
  }
  node_ = next;
}

absl::StatusOr<std::vector<PathStep>> SimulatePath(
    const Transitions& transitions, const Policy& policy, Node first,
    std::vector<int> states, int periods, const RandomStream& stream) {
  const Model& model = transitions.model();
  WCDP_RETURN_IF_ERROR(model.CheckStates(first.period(), states));
  // Only its draws are used, and those exist for every period.
  const Scenario scenario(transitions, {.truncation = 0}, stream);
  PathWalker walker(model, policy.Start(scenario.PolicyStream()), first,
                    std::move(states));
  std::vector<PathStep> path;
  for (; std::ssize(path) < periods && walker.period() != model.horizon();
       walker.Move(scenario)) {
    WCDP_RETURN_IF_ERROR(walker.Act());
    PathStep& step =
        path.emplace_back(PathStep{walker.node().signal(), walker.balances(),
                                   walker.states(), walker.actions()});
    for (int c = 0; c < step.actions.size(); ++c)
      step.reward += model.copy(c).stage(walker.node()).reward[step.actions[c]];
  }
  return path;
}

}  // namespace wcdp
