#include "solvers/finite/core/listed_actions.h"

#include <optional>

#include "models/common/status_macros.h"

namespace wcdp {

absl::StatusOr<std::vector<int>> ListedActions(const Model& model,
                                               const MarkovPolicy& policy,
                                               const Context& context,
                                               absl::Span<const int> states) {
  return ListedActions(model, *policy.MarkovPolicy::Start(RandomStream(0)),
                       context, states);
}

absl::StatusOr<std::vector<int>> ListedActions(const Model& model,
                                               Policy::Agent& agent,
                                               const Context& context,
                                               absl::Span<const int> states) {
  WCDP_RETURN_IF_ERROR(model.CheckStates(context.period, states));
  WCDP_ASSIGN_OR_RETURN(const Node node, NodeOf(model, context));
  std::vector<int> actions(states.size());
  WCDP_RETURN_IF_ERROR(agent.Act(node, states, absl::MakeSpan(actions)));
  if (!model.IsFeasible(node, actions)) return BreaksAConstraint(node);
  for (int c = 0; c < actions.size(); ++c)
    actions[c] = model.copy(c).stage(node).listed[actions[c]];
  return actions;
}

absl::Status FindActions(const Model& model, Node node,
                         absl::Span<const int> states,
                         absl::Span<const int> listed,
                         absl::Span<int> actions) {
  const int period = node.period();
  if (listed.size() != states.size()) {
    return BadInput("in period ", period, " the policy gives ", listed.size(),
                    " actions for ", states.size(), " copies");
  }
  for (int c = 0; c < listed.size(); ++c) {
    const std::optional<int> action =
        model.copy(c).FindAction(node, states[c], listed[c]);
    if (!action) {
      return BadInput(
          "in period ", period, " the policy gives copy ", c, " action ",
          listed[c], ", which its state ", states[c],
          " does not have, or forbids",
          model.lost_misfits()
              ? ", or which breaks a constraint whatever the other copies do"
              : "");
    }
    actions[c] = *action;
  }
  return absl::OkStatus();
}

bool NeedsPeriod(const Model& model, const MarkovPolicy& policy) {
  return model.horizon() || policy.stationary_from() != 0;
}

}  // namespace wcdp
