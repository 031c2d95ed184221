#include "solvers/finite/policies/reserving/reserving_policy.h"

#include <utility>
#include <vector>

namespace wcdp {
namespace {

// Each action has the score of its origin, and bookings have no price.
ScorePolicy BookingPolicy(const ReservedModel& reserved,
                          const ScorePolicy& plain) {
  const Model& model = reserved.model();
  ActionTables scores;
  for (int n = 0; n < model.num_projects(); ++n) {
    const std::vector<int>& origins = reserved.origins(n);
    scores.Add(plain.scores()->stages(n), static_cast<int>(origins.size()));
    for (const Node node : model.Nodes(scores.stages(n))) {
      for (int a = 0; a < origins.size(); ++a)
        scores.Row(n, node)[a] = plain.scores()->Row(n, node)[origins[a]];
    }
  }
  Multipliers prices = plain.prices();
  for (std::vector<double>& row : prices.stages)
    row.resize(model.num_constraints());
  return {model, reserved.knapsack(), std::move(scores), std::move(prices),
          /*scale=*/1};
}

}  // namespace

ReservingPolicy::ReservingPolicy(std::unique_ptr<const ReservedModel> reserved,
                                 std::shared_ptr<const ScorePolicy> plain)
    : reserved_(std::move(reserved)),
      plain_(std::move(plain)),
      booking_(BookingPolicy(*reserved_, *plain_)) {}

absl::Status ReservingPolicy::Choose(Node node, absl::Span<const int> states,
                                     absl::Span<int> actions) const {
  const Model& model = reserved_->model();
  for (int c = 0; c < states.size(); ++c) {
    if (!reserved_->CanBook(model.project_of(c), states[c]))
      return plain_->Choose(node, states, actions);
  }
  absl::Status status = booking_.Choose(node, states, actions);
  if (absl::IsFailedPrecondition(status))
    return plain_->Choose(node, states, actions);
  for (int c = 0; status.ok() && c < actions.size(); ++c)
    actions[c] = reserved_->origins(model.project_of(c))[actions[c]];
  return status;
}

}  // namespace wcdp
