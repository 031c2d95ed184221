#include "solvers/finite/policies/fitted/quadratic_policy.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

// Saved policies depend on it.
constexpr int kMostKnapsacks = 4;

using Factors = std::array<double, QuadraticScores::kMostFactors>;

}  // namespace

double QuadraticScores::Total(const Model& model, Node node,
                              absl::Span<const int> actions) const {
  const int size = factors();
  CountWork(actions.size() * (8.0 + size));
  double total = 0;
  Factors before = {}, pairs = {};
  for (int c = 0; c < actions.size(); ++c) {
    const int n = model.project_of(c);
    total += scores.Row(n, node)[actions[c]];
    const double* const load = Loads(n, node, actions[c]);
    for (int k = 0; k < size; ++k) {
      pairs[k] += before[k] * load[k];
      before[k] += load[k];
    }
  }
  for (int k = 0; k < size; ++k) total += 2 * weights[node][k] * pairs[k];
  return total;
}

QuadraticPolicy::QuadraticPolicy(const Model& model, const Knapsack& knapsack,
                                 QuadraticScores rule, Multipliers prices,
                                 std::optional<ActionTables> ranks)
    : model_(model),
      knapsack_(knapsack),
      rule_(std::move(rule)),
      prices_(std::move(prices)),
      ranks_(std::move(ranks)),
      stationary_from_(std::max(prices_.size(), rule_.weights.size()) - 1) {
  for (int n = 0; n < model.num_projects(); ++n)
    stationary_from_ = std::max({stationary_from_, rule_.scores.stages(n) - 1,
                                 rule_.loads.stages(n) - 1});
  stationary_from_ /= model.num_signals();
  for (int c = 0; c < model.num_copies(); ++c)
    first_action_.push_back(first_action_.back() + model.copy(c).num_actions());
}

absl::Status QuadraticPolicy::Choose(Node node, absl::Span<const int> states,
                                     absl::Span<int> actions) const {
  struct Scratch {
    std::vector<ChoiceSet> options;
    std::vector<double> scores;
    std::vector<int> trial, last;
  };
  thread_local Scratch scratch;
  auto& [options, scores, trial, last] = scratch;
  options.resize(states.size());
  scores.resize(first_action_.back());
  trial.resize(states.size());
  last.clear();
  for (int c = 0; c < states.size(); ++c) {
    options[c] =
        ChoiceSet::InState(model_.copy(c), node, states[c],
                           rule_.scores.Row(model_.project_of(c), node).data());
  }
  double best = -HUGE_VAL;
  for (int round = 0; round < kMostKnapsacks; ++round) {
    if (round > 0) Linearize(node, last, &scores, absl::MakeSpan(options));
    WCDP_ASSIGN_OR_RETURN(
        const bool feasible,
        knapsack_.Solve(node, options, prices_[node], absl::MakeSpan(trial)));
    if (!feasible) return NoFeasibleAction(node);
    if (trial == last) break;
    if (const double total = rule_.Total(model_, node, trial);
        round == 0 || total > best) {
      best = total;
      std::copy(trial.begin(), trial.end(), actions.begin());
    }
    last = trial;
  }
  return absl::OkStatus();
}

void QuadraticPolicy::Linearize(Node node, absl::Span<const int> actions,
                                std::vector<double>* scores,
                                absl::Span<ChoiceSet> options) const {
  const int size = rule_.factors();
  const std::vector<double>& weights = rule_.weights[node];
  Factors sum = {}, slope = {};
  for (int c = 0; c < actions.size(); ++c) {
    const double* const load =
        rule_.Loads(model_.project_of(c), node, actions[c]);
    for (int k = 0; k < size; ++k) sum[k] += load[k];
  }
  int count = 0;
  for (int c = 0; c < actions.size(); ++c) {
    const int n = model_.project_of(c);
    const double* const loads = rule_.Loads(n, node, 0);
    for (int k = 0; k < size; ++k)
      slope[k] = 2 * weights[k] * (sum[k] - loads[actions[c] * size + k]);
    const absl::Span<const double> own = rule_.scores.Row(n, node);
    double* const score = scores->data() + first_action_[c];
    for (int a = options[c].begin; a < options[c].end; ++a, ++count) {
      double added = own[a];
      for (int k = 0; k < size; ++k) added += slope[k] * loads[a * size + k];
      score[a] = added;
    }
    options[c].scores = score;
  }
  CountWork((2.0 * actions.size() + count) * (4 + size));
}

}  // namespace wcdp
