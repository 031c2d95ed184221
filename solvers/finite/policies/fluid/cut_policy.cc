#include "solvers/finite/policies/fluid/cut_policy.h"

#include <vector>

#include "models/common/magnitudes.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/finite/lagrangian/dynamic/cut_lp.h"

namespace wcdp {
namespace {

std::vector<double> CountCells(const Classes& classes,
                               absl::Span<const int> states) {
  const std::vector<int> counts = classes.Count(states);
  return {counts.begin(), counts.end()};
}

// The residuals along one path.
class CutResiduals {
 public:
  CutResiduals(const Classes& classes, const ValueCuts& cuts)
      : classes_(classes), cuts_(cuts), chosen_(classes.model().num_signals()) {
    const std::vector<double> counts = classes.MeanStart();
    for (const auto [node, chance] : classes.model().signal().Starts())
      chosen_[node.signal()] = cuts.Lowest(classes.model(), node, counts);
  }

  double operator()(Node node, absl::Span<const int> states,
                    absl::Span<const int> actions) {
    const Model& model = classes_.model();
    double residual = -cuts_.by_node[node][chosen_[node.signal()]].At(
        model, node, CountCells(classes_, states));
    std::vector<double> taken(classes_.moves()), usage(model.num_constraints()),
        balances;
    for (int c = 0; c < actions.size(); ++c) {
      residual += model.copy(c).stage(node).reward[actions[c]];
      ++taken[classes_.first_move(classes_.of_copy(c)) + actions[c]];
    }
    if (node.period() + 1 == model.horizon()) return residual;
    model.AddUsage(node, 0, actions, absl::MakeSpan(usage));
    for (const int l : model.carried())
      balances.push_back(model.constraints()[l].budget(node) - usage[l]);
    const std::vector<double> mean = MeanCountsAfter(classes_, node, taken);
    for (const auto [after, chance] : model.Successors(node)) {
      const Node next = after.Carrying(balances.data());
      const int lowest = chosen_[next.signal()] =
          cuts_.Lowest(model, next, mean);
      residual += model.discount() * chance *
                  cuts_.by_node[next][lowest].At(model, next, mean);
    }
    return residual;
  }

 private:
  const Classes& classes_;
  const ValueCuts& cuts_;
  // By signal: the cut that values the coming period.
  std::vector<int> chosen_;
};

}  // namespace

absl::Status CutPolicy::Choose(Node node, absl::Span<const int> states,
                               absl::Span<int> actions) const {
  const Model& model = classes_.model();
  absl::StatusOr<CutPlan> plan =
      PlanByCuts(classes_, *cuts_, node, CountCells(classes_, states));
  if (IsOverdue(plan.status())) return plan.status();
  if (!plan.ok()) {
    // The knapsack has the last word on what is feasible, so go by the first
    // cuts.
    plan = CutPlan{.later = LaterValue(classes_),
                   .prices = cuts_->by_node[node][0].prices};
    for (const auto [next, chance] : model.Successors(node)) {
      if (next.period() != model.horizon())
        plan->later.Add(model, cuts_->by_node[next][0],
                        model.discount() * chance);
    }
  }
  const double scale = model.reward_scale();
  std::vector<double> scores = PricedMoves(classes_, node, plan->later,
                                           plan->later.prices),
                      prices;
  for (double& score : scores) score = Snap(score / scale);
  for (int l = 0; const Constraint& constraint : model.constraints()) {
    const double price =
        constraint.ClampMultiplier(plan->prices[l] - plan->later.prices[l]);
    prices.push_back(Snap(price * constraint.scale / scale) / constraint.scale);
    ++l;
  }
  std::vector<ChoiceSet> options;
  options.reserve(states.size());
  for (int c = 0; c < states.size(); ++c)
    options.push_back(
        ChoiceSet::InState(model.copy(c), node, states[c],
                           &scores[classes_.first_move(classes_.of_copy(c))]));
  WCDP_ASSIGN_OR_RETURN(const bool feasible,
                        knapsack_.Solve(node, options, prices, actions));
  return feasible ? absl::OkStatus() : NoFeasibleAction(node);
}

ControlVariate CutPolicy::Control() const {
  return {.start_value = cuts_->AtStart(classes_),
          .for_path = [this] { return CutResiduals(classes_, *cuts_); }};
}

}  // namespace wcdp
