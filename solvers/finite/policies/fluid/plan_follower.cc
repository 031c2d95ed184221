#include "solvers/finite/policies/fluid/plan_follower.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/finite/core/bandit.h"

namespace wcdp {
namespace {

// In reward scales and in copies: less is the LP's rounding.
constexpr double kLeastPlanned = 1e-6;

class PlanFollower : public Policy {
 public:
  PlanFollower(const Classes& classes, const Knapsack& knapsack,
               BanditPlan plan, PlanRule rule,
               std::vector<ByNode<std::vector<BanditActions>>> pairs)
      : classes_(classes),
        model_(classes.model()),
        knapsack_(knapsack),
        plan_(std::move(plan)),
        rule_(rule),
        pairs_(std::move(pairs)),
        class_of_(classes.OfProjects()) {}

  std::unique_ptr<Agent> Start(const RandomStream& stream) const override {
    return std::make_unique<Dealer>(*this, stream);
  }

 private:
  class Dealer : public Agent {
   public:
    Dealer(const PlanFollower& policy, const RandomStream& stream)
        : policy_(policy), stream_(stream) {}
    absl::Status Act(Node node, absl::Span<const int> states,
                     absl::Span<int> actions) override {
      return policy_.Choose(node, stream_, states, actions);
    }

   private:
    const PlanFollower& policy_;
    const RandomStream stream_;
  };

  // What the plan has in one cell.
  struct Planned {
    double copies = 0, pulls = 0;
  };

  std::vector<Planned> PlanOf(Node node) const {
    std::vector<Planned> cells(classes_.cells());
    for (int n = 0; rule_ != PlanRule::kBlind && n < model_.num_projects();
         ++n) {
      const absl::Span<const double> row = plan_.occupancies.Row(n, node);
      CountWork(3.0 * row.size());
      // Occupancies are discounted.
      const double total = std::accumulate(row.begin(), row.end(), 0.0);
      const double factor = total > 0 ? model_.projects()[n].copies / total : 0;
      for (Planned* cell = &cells[classes_.first_cell(class_of_[n])];
           const auto [passive, active] : pairs_[class_of_[n]][node]) {
        const double pulls = active < 0 ? 0 : factor * row[active];
        cell->pulls += pulls;
        cell++->copies += pulls + factor * row[passive];
      }
    }
    return cells;
  }

  // In reward scales.
  double Gain(int copy, Node node, BanditActions pair) const {
    const auto gains = plan_.gains.Row(model_.project_of(copy), node);
    return (gains[pair.active] - gains[pair.passive] -
            Dot(plan_.prices[node],
                model_.copy(copy).stage(node).Usage(pair.active))) /
           model_.reward_scale();
  }

  // The score of a copy's pull, where resting has 0. It is the `place`th of the
  // `count` in its cell, from 1.
  double Bid(int copy, Node node, BanditActions pair, const Planned& planned,
             int place, int count, const RandomStream& stream) const {
    if (rule_ == PlanRule::kBalance) {
      const double stray = std::abs(count - planned.copies);
      const double gain = Gain(copy, node, pair),
                   rank = gain / (1 + std::abs(gain));
      if (place <= std::floor(planned.pulls - stray + kLeastPlanned))
        return 4 + rank;
      return (place <= std::ceil(planned.pulls + stray - kLeastPlanned) ? 2
                                                                        : -2) +
             rank;
    }
    const double lot = 1 + stream.Uniform(copy, node.period());
    if (rule_ == PlanRule::kBlind) return lot;
    const bool asks =
        planned.copies > kLeastPlanned &&
        stream.Uniform(copy, node.period(), 1) * planned.copies < planned.pulls;
    if (rule_ == PlanRule::kLottery) return asks ? lot : -lot;
    const double gain = Gain(copy, node, pair);
    return std::abs(gain) > kLeastPlanned
               ? gain
               : (asks ? lot : -lot) * kLeastPlanned / 2;
  }

  absl::Status Choose(Node node, const RandomStream& stream,
                      absl::Span<const int> states,
                      absl::Span<int> actions) const {
    CountWork(100.0 * states.size());
    const std::vector<Planned> planned = PlanOf(node);
    const std::vector<int> counts = classes_.Count(states);
    std::vector<int> places(counts.size());
    std::vector<std::vector<double>> scores(states.size());
    std::vector<ChoiceSet> options;
    for (int c = 0; c < states.size(); ++c) {
      const int cell = classes_.first_cell(classes_.of_copy(c)) + states[c];
      const BanditActions pair = pairs_[classes_.of_copy(c)][node][states[c]];
      scores[c].resize(model_.copy(c).first_action[states[c] + 1]);
      if (pair.active >= 0)
        scores[c][pair.active] = Bid(c, node, pair, planned[cell],
                                     ++places[cell], counts[cell], stream);
      options.push_back(ChoiceSet::InState(model_.copy(c), node, states[c],
                                           scores[c].data()));
    }
    WCDP_ASSIGN_OR_RETURN(const bool feasible,
                          knapsack_.Solve(node, options, {0.0}, actions));
    return feasible ? absl::OkStatus() : NoFeasibleAction(node);
  }

  const Classes& classes_;
  const Model& model_;
  const Knapsack& knapsack_;
  const BanditPlan plan_;
  const PlanRule rule_;
  // By class, node and state.
  const std::vector<ByNode<std::vector<BanditActions>>> pairs_;
  // By project.
  const std::vector<int> class_of_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Policy>> MakePlanFollower(
    const Classes& classes, const Knapsack& knapsack, BanditPlan plan,
    PlanRule rule) {
  const Model& model = classes.model();
  std::vector<ByNode<std::vector<BanditActions>>> pairs(classes.size());
  for (int k = 0; k < classes.size(); ++k) {
    for (const Node node : model.Nodes(classes.project(k).num_rows())) {
      WCDP_ASSIGN_OR_RETURN(
          pairs[k].stages.emplace_back(),
          BanditActionsOf(model, classes.first_project(k), node));
    }
  }
  return std::make_unique<PlanFollower>(classes, knapsack, std::move(plan),
                                        rule, std::move(pairs));
}

}  // namespace wcdp
