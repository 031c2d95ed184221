
#include "solvers/finite/policies/score_policy.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "models/common/magnitudes.h"
#include "models/common/status_macros.h"

namespace wcdp {

ScorePolicy::ScorePolicy(const Model& model, const Knapsack& knapsack,
                         ActionTables scores, Multipliers prices, double scale)
    : model_(model),
      knapsack_(knapsack),
      scores_(std::move(scores)),
      prices_(std::move(prices)),
      stationary_from_(prices_.size() - 1) {
  for (int n = 0; n < scores_.owners(); ++n) {
    stationary_from_ = std::max(stationary_from_, scores_.stages(n) - 1);
    for (const Node node : model.Nodes(scores_.stages(n))) {
      for (double& score : scores_.Row(n, node)) score = Snap(score / scale);
    }
  }
  for (std::vector<double>& stage : prices_.stages) {
    for (int l = 0; l < stage.size(); ++l) {
      const double usage = model.constraints()[l].scale;
      stage[l] = Snap(stage[l] * usage / scale) / usage;
    }
  }
  stationary_from_ /= model.num_signals();
  if (knapsack.rankable()) bids_.emplace(model, scores_);
}

absl::Status ScorePolicy::Choose(Node node, absl::Span<const int> states,
                                 absl::Span<int> actions) const {
  WCDP_ASSIGN_OR_RETURN(const bool feasible, Solve(node, states, actions));
  return feasible ? absl::OkStatus() : NoFeasibleAction(node);
}

absl::StatusOr<bool> ScorePolicy::Solve(Node node, absl::Span<const int> states,
                                        absl::Span<int> actions) const {
  if (bids_) return bids_->Solve(node, states, actions);
  thread_local std::vector<ChoiceSet> scratch;
  std::vector<ChoiceSet>& options = scratch;
  options.resize(states.size());
  for (int c = 0; c < states.size(); ++c) {
    options[c] =
        ChoiceSet::InState(model_.copy(c), node, states[c],
                           scores_.Row(model_.project_of(c), node).data());
  }
  return knapsack_.Solve(node, options, prices_[node], actions);
}

}  // namespace wcdp
