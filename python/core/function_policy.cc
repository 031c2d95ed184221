#include "python/core/function_policy.h"

#include <vector>

#include "absl/strings/str_format.h"
#include "models/common/status_macros.h"
#include "solvers/finite/core/listed_actions.h"

namespace wcdp {
namespace {

absl::Status CheckBudgets(const Model& model, Node node,
                          absl::Span<const int> actions) {
  std::vector<double> totals(model.num_constraints());
  model.AddUsage(node, 0, actions, absl::MakeSpan(totals));
  for (int l = 0; l < totals.size(); ++l) {
    const Constraint& constraint = model.constraints()[l];
    if (constraint.Violation(node, totals[l]) == 0) continue;
    return BadInput(absl::StrFormat(
        "the policy breaks a constraint in period %d: its usage of %s is "
        "%.12g, and must be %s %.12g",
        node.period(), Place("constraints", l, constraint.name), totals[l],
        !constraint.has_floor()    ? "at most"
        : constraint.has_ceiling() ? "exactly"
                                   : "at least",
        constraint.budget(node)));
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status FunctionPolicy::ChooseMany(absl::Span<const Node> nodes,
                                        absl::Span<const int> states,
                                        absl::Span<int> actions) const {
  std::vector<int> listed(states.size());
  WCDP_RETURN_IF_ERROR(function_(nodes, states, absl::MakeSpan(listed)));
  const int copies = model_.num_copies();
  for (size_t first = 0; first < states.size(); first += copies) {
    const Node node = nodes[first / copies];
    const absl::Span<int> chosen = actions.subspan(first, copies);
    WCDP_RETURN_IF_ERROR(FindActions(
        model_, node, states.subspan(first, copies),
        absl::MakeConstSpan(listed).subspan(first, copies), chosen));
    WCDP_RETURN_IF_ERROR(CheckBudgets(model_, node, chosen));
  }
  return absl::OkStatus();
}

}  // namespace wcdp
