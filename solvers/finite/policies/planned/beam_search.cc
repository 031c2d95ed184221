#include "solvers/finite/policies/planned/beam_search.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <utility>

#include "models/common/magnitudes.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/finite/core/policy.h"
#include "solvers/finite/core/running_usage.h"

namespace wcdp {
namespace {

// For each copy: how many nodes the search of one joint state's actions may
// visit.
constexpr int kBeamNodes = 40;

int Follows(const Stage& stage, int action) {
  return stage.next_state[stage.first_next[action]];
}

// By project and period: what each action loses, at the prices, against the
// best of its state. A path's residuals are the Lagrangian bound, less these
// and less the worth of the budgets that it leaves unused.
ActionTables LossesAt(const Model& model, const ActionTables& residuals,
                      const Multipliers& prices) {
  ActionTables losses;
  for (int n = 0; n < model.num_projects(); ++n) {
    const Project& project = model.projects()[n];
    losses.Add(prices.size(), project.num_actions());
    std::vector<double> values(project.num_states()), later = values;
    for (int t = prices.size() - 1; t >= 0; --t) {
      const Node node(t);
      std::swap(values, later);
      const Stage& stage = project.stage(node);
      const absl::Span<double> loss = losses.Row(n, node);
      for (int x = 0; x < project.num_states(); ++x) {
        const int begin = project.first_action[x];
        const int end = project.first_action[x + 1];
        for (int a = begin; a < end; ++a)
          loss[a] = residuals.Row(n, node)[a] -
                    Dot(prices[node], stage.Usage(a)) +
                    model.discount() * later[Follows(stage, a)];
        values[x] = *std::max_element(&loss[begin], loss.data() + end);
        for (int a = begin; a < end; ++a) loss[a] = Snap(values[x] - loss[a]);
      }
    }
  }
  return losses;
}

struct BeamNode {
  // So far, in this period's units.
  double loss;
  // Its place in the period before, and the actions taken there.
  int parent;
  std::vector<int> actions;
};

// Finds the next period's nodes.
class BeamStep {
 public:
  BeamStep(const Model& model, const ActionTables& losses,
           const std::vector<double>& prices, Node node, int width)
      : model_(model),
        losses_(losses),
        prices_(prices),
        node_(node),
        width_(width),
        size_(model.num_constraints()),
        actions_(model.num_copies()),
        usage_(model, model.num_copies()) {}

  // The least loss that is sure to be dropped.
  double cutoff() const { return cutoff_; }

  void Expand(int parent, double loss, const std::vector<int>& states) {
    parent_ = parent;
    states_ = &states;
    for (int c = model_.num_copies() - 1; c >= 0; --c) {
      const Project& project = model_.copy(c);
      usage_.Allow(c, project.stage(node_), project.first_action[states[c]],
                   project.first_action[states[c] + 1]);
    }
    const int allowed = kBeamNodes * model_.num_copies();
    nodes_left_ = allowed;
    Branch(0, loss);
    CountWork(10.0 * (1 + size_) * (allowed - nodes_left_));
  }

  // `loss` is the parent's.
  void Offer(int parent, double loss, const std::vector<int>& actions) {
    CountWork(300 + 20.0 * actions.size());
    if (!model_.IsFeasible(node_, actions)) return;
    std::vector<int> next(actions.size());
    for (int l = 0; l < size_; ++l)
      loss += prices_[l] * model_.constraints()[l].budget(node_);
    for (int c = 0; c < actions.size(); ++c) {
      const Stage& stage = model_.copy(c).stage(node_);
      next[c] = Follows(stage, actions[c]);
      loss += losses_.Row(model_.project_of(c), node_)[actions[c]] -
              Dot(prices_, stage.Usage(actions[c]));
    }
    loss = Snap(loss);
    if (loss >= cutoff_) return;
    const auto [entry, added] = places_.try_emplace(next, nodes_.size());
    if (added) {
      nodes_.push_back({loss, parent, actions});
    } else if (loss < nodes_[entry->second].loss) {
      nodes_[entry->second] = {loss, parent, actions};
    }
    if (added && nodes_.size() % width_ == 0) TightenCutoff();
  }

  // The best first.
  std::vector<BeamNode> Finish() {
    std::stable_sort(
        nodes_.begin(), nodes_.end(),
        [](const BeamNode& a, const BeamNode& b) { return a.loss < b.loss; });
    nodes_.resize(std::min<size_t>(nodes_.size(), width_));
    return std::move(nodes_);
  }

 private:
  void TightenCutoff() {
    std::vector<double> all(nodes_.size());
    for (size_t i = 0; i < all.size(); ++i) all[i] = nodes_[i].loss;
    std::nth_element(all.begin(), all.begin() + width_ - 1, all.end());
    cutoff_ = all[width_ - 1];
  }

  void Branch(int c, double loss, double added = 0) {
    if (loss + added >= cutoff_ || nodes_left_ == 0) return;
    --nodes_left_;
    if (!usage_.CanFinish(node_, c)) return;
    if (c == model_.num_copies()) return Offer(parent_, loss, actions_);
    const Project& project = model_.copy(c);
    const auto own = losses_.Row(model_.project_of(c), node_);
    const int begin = project.first_action[(*states_)[c]];
    const int end = project.first_action[(*states_)[c] + 1];
    // The best action first, and then round the rest.
    const int best =
        std::min_element(&own[begin], own.data() + end) - own.data();
    for (int i = 0; i < end - begin; ++i) {
      const int a = begin + (best - begin + i) % (end - begin);
      actions_[c] = a;
      usage_.Use(c, project.stage(node_).Usage(a));
      Branch(c + 1, loss, added + own[a]);
    }
  }

  const Model& model_;
  const ActionTables& losses_;
  const std::vector<double>& prices_;
  const Node node_;
  const int width_;
  const int size_;
  std::vector<BeamNode> nodes_;
  // By the joint state reached.
  std::map<std::vector<int>, size_t> places_;
  double cutoff_ = HUGE_VAL;

  // Of the search from one parent.
  int parent_ = 0;
  const std::vector<int>* states_ = nullptr;
  int nodes_left_ = 0;
  std::vector<int> actions_;
  RunningUsage usage_;
};

}  // namespace

absl::StatusOr<PlannedActions> SearchBeam(const Model& model,
                                          const Knapsack& knapsack,
                                          const ActionTables& residuals,
                                          const Multipliers& prices,
                                          int width) {
  const ActionTables losses = LossesAt(model, residuals, prices);
  const int copies = model.num_copies();
  std::vector<std::vector<BeamNode>> beams = {{BeamNode{}}};
  std::vector<ChoiceSet> options(copies);
  std::vector<int> actions(copies);
  for (int t = 0; t < prices.size(); ++t) {
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    ActionTables scores;
    for (int n = 0; n < model.num_projects(); ++n) {
      scores.Add(1, model.projects()[n].num_actions());
      for (int a = 0; a < model.projects()[n].num_actions(); ++a)
        scores.Row(n, kFirstNode)[a] =
            Snap(Dot(prices[Node(t)],
                     model.projects()[n].stage(Node(t)).Usage(a))) -
            losses.Row(n, Node(t))[a];
    }
    const std::vector<BeamNode>& beam = beams.back();
    const auto loss_of = [&](int i) {
      return (beam[i].loss - beam[0].loss) / std::max(model.discount(), 1e-3);
    };
    std::vector<std::vector<int>> states(beam.size(), model.InitialStates());
    BeamStep step(model, losses, prices[Node(t)], Node(t), width);
    // Each node's best action comes first, so that the cutoff falls early.
    for (int i = 0; i < beam.size() && loss_of(i) < step.cutoff(); ++i) {
      for (int c = 0; c < copies; ++c) {
        if (t > 0)
          states[i][c] =
              Follows(model.copy(c).stage(Node(t - 1)), beam[i].actions[c]);
        options[c] = ChoiceSet::InState(
            model.copy(c), Node(t), states[i][c],
            scores.Row(model.project_of(c), kFirstNode).data());
      }
      WCDP_ASSIGN_OR_RETURN(const bool feasible,
                            knapsack.Solve(Node(t), options, prices[Node(t)],
                                           absl::MakeSpan(actions)));
      if (feasible) step.Offer(i, loss_of(i), actions);
    }
    for (int i = 0; i < beam.size() && loss_of(i) < step.cutoff(); ++i)
      step.Expand(i, loss_of(i), states[i]);
    beams.push_back(step.Finish());
    if (beams.back().empty()) return NoFeasibleAction(Node(t));
  }
  PlannedActions plan(prices.size());
  for (int t = prices.size() - 1, i = 0; t >= 0; --t) {
    plan[t] = beams[t + 1][i].actions;
    i = beams[t + 1][i].parent;
  }
  return plan;
}

double BeamWork(const Model& model, const Knapsack& knapsack) {
  return knapsack.QuickWork() +
         10.0 * (1 + model.num_constraints()) * kBeamNodes * model.num_copies();
}

}  // namespace wcdp
