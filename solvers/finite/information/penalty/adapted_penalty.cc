#include "solvers/finite/information/penalty/adapted_penalty.h"

#include <algorithm>
#include <limits>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/finite/simulation/path_walker.h"

namespace wcdp {
namespace {

constexpr double kNoChoice = -std::numeric_limits<double>::infinity();

// Sets `values`, for each state that one copy could be in, to the best residual
// of all copies together: its own action's residual, plus the most that the
// others can make of the budget left, which is `rest`. This is g in the header.
//
// Only differences between states matter, so the best state is shifted to 0,
// where a huge loss in another cannot round them away. A state with no feasible
// action gets the worst of the others' values.
void ValueAmongRivals(const Project& project,
                      absl::Span<const double> residuals,
                      const std::vector<double>& rest,
                      std::vector<double>* values) {
  values->assign(project.num_states(), kNoChoice);
  double worst = -kNoChoice;
  double best = kNoChoice;
  for (int x = 0; x < project.num_states(); ++x) {
    double& value = (*values)[x];
    for (const int a : project.Actions(x)) {
      value = std::max(value, residuals[a] + rest[a]);
    }
    if (value != kNoChoice) worst = std::min(worst, value);
    best = std::max(best, value);
  }
  for (double& value : *values)
    value = best == kNoChoice ? 0 : std::max(value, worst) - best;
}

}  // namespace

absl::StatusOr<SeparablePenalty> AdaptPenalty(const Model& model,
                                              const SeparablePenalty& penalty,
                                              const Knapsack& knapsack,
                                              const MarkovPolicy& policy,
                                              const Scenario& scenario,
                                              double strength) {
  const int copies = model.num_copies();
  SeparablePenalty adapted = penalty;
  adapted.supersolution = false;
  adapted.path = scenario.Path();
  adapted.constant.stages.clear();
  adapted.residuals = {};
  for (int c = 0; c < copies; ++c)
    adapted.residuals.Add(scenario.periods(), model.copy(c).num_actions());
  PathWalker walker(model, policy, scenario.node(0), scenario.InitialStates());
  std::vector<ChoiceSet> options(copies);
  std::vector<std::vector<double>> rest;
  std::vector<double> values;
  const double period_work = 40 * CountActions(model, /*with_copies=*/true);
  for (int t = 0; t < scenario.periods(); ++t) {
    const Node node = scenario.node(t);
    adapted.constant.stages.push_back(penalty.constant[node]);
    for (int c = 0; c < copies; ++c)
      adapted.residuals.SetRow(c, Node(t), penalty.Of(model, c, node));
    if (t + 1 == scenario.periods()) break;

    CountWork(period_work);
    WCDP_RETURN_IF_ERROR(walker.Act());
    walker.Move(scenario);
    const Node next = walker.node();
    for (int c = 0; c < copies; ++c) {
      options[c] = ChoiceSet::InState(model.copy(c), next, walker.states()[c],
                                      penalty.Of(model, c, next).data());
    }
    knapsack.Complete(next, options, &rest);
    for (int c = 0; c < copies; ++c) {
      const Project& project = model.copy(c);
      ValueAmongRivals(project, penalty.Of(model, c, next), rest[c], &values);
      // Most copies are too far from the margin for their rivals to matter.
      if (*std::min_element(values.begin(), values.end()) == 0) continue;
      Scenario::Moves moves = scenario.MovesOf(c, t);
      const Stage& stage = project.stage(node);
      const absl::Span<double> residuals = adapted.residuals.Row(c, Node(t));
      const double weight = strength * scenario.decay(t);
      for (int a = 0; a < project.num_actions(); ++a) {
        const double term =
            weight * (stage.Expect(a, values.data()) - values[moves.Next(a)]);
        residuals[a] += term;
        if (a == walker.actions()[c]) adapted.constant.stages[t] -= term;
      }
    }
  }
  return adapted;
}

absl::StatusOr<std::unique_ptr<InnerProblem>> AdaptedPenalty::Pose(
    const Scenario& scenario) const {
  if (strength_ == 0) return std::make_unique<InnerProblem>(parts_, scenario);
  WCDP_ASSIGN_OR_RETURN(SeparablePenalty adapted,
                        AdaptPenalty(parts_.model, parts_.penalty, knapsack_,
                                     policy_, scenario, strength_));
  return std::make_unique<InnerProblem>(
      std::make_unique<Decomposition>(parts_.With(std::move(adapted))),
      scenario);
}

}  // namespace wcdp
