#include "solvers/finite/core/batch_policy.h"

#include <utility>
#include <vector>

#include "absl/strings/str_format.h"
#include "models/common/status_macros.h"
#include "solvers/common/referee.h"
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

class BatchAgent : public Policy::Agent {
 public:
  BatchAgent(const BatchPolicy& policy, const RandomStream& stream)
      : policy_(policy), stream_(stream) {}

  absl::Status Act(Node node, absl::Span<const int> states,
                   absl::Span<int> actions) override {
    if (!std::exchange(started_, true))
      WCDP_RETURN_IF_ERROR(policy_.StartMany(1, stream_));
    return policy_.ChooseMany({node}, states, actions);
  }

 private:
  const BatchPolicy& policy_;
  const RandomStream stream_;
  bool started_ = false;
};

}  // namespace

absl::Status BatchPolicy::StartMany(int paths,
                                    const RandomStream& stream) const {
  return StartRows(rule_, paths, stream);
}

absl::Status BatchPolicy::ChooseMany(absl::Span<const Node> nodes,
                                     absl::Span<const int> states,
                                     absl::Span<int> actions) const {
  std::vector<int> signals, listed(states.size());
  std::vector<double> balances;
  for (const Node node : nodes) {
    if (model_.has_signal()) signals.push_back(node.signal());
    for (int i = 0; i < model_.carried().size(); ++i)
      balances.push_back(node.balance(i));
  }
  const Rows<int> rows{nodes[0].period(), static_cast<int>(nodes.size()),
                       states, signals, balances};
  WCDP_RETURN_IF_ERROR(AskRows(rule_, rows, absl::MakeSpan(listed)));
  const size_t copies = model_.num_copies();
  for (int row = 0; row < rows.paths; ++row) {
    const absl::Span<int> chosen = actions.subspan(row * copies, copies);
    absl::Status status = FindActions(
        model_, nodes[row], states.subspan(row * copies, copies),
        absl::MakeConstSpan(listed).subspan(row * copies, copies), chosen);
    if (status.ok()) status = CheckBudgets(model_, nodes[row], chosen);
    if (!status.ok()) return OnRow(status, rows, row);
  }
  return absl::OkStatus();
}

std::unique_ptr<Policy::Agent> BatchPolicy::Start(
    const RandomStream& stream) const {
  return std::make_unique<BatchAgent>(*this, stream);
}

}  // namespace wcdp
