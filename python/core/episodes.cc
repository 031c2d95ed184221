#include "python/core/episodes.h"

#include <algorithm>

#include "models/common/status_macros.h"
#include "solvers/finite/core/listed_actions.h"
#include "solvers/finite/simulation/path_walker.h"
#include "solvers/finite/simulation/scenario.h"
#include "solvers/solver_options.h"

namespace wcdp {
namespace {

// Grants as many wishes as fit. A copy that is refused gets the first action of
// its state that does.
class Wishes : public MarkovPolicy {
 public:
  Wishes(const Knapsack& knapsack, absl::Span<const int> wished)
      : knapsack_(knapsack), wished_(wished) {}

  absl::Status Choose(Node node, absl::Span<const int> states,
                      absl::Span<int> actions) const override {
    const Model& model = knapsack_.model();
    if (wished_.size() != states.size())
      return BadInput("there are ", wished_.size(), " actions for ",
                      states.size(), " copies");
    if (FindActions(model, node, states, wished_, actions).ok() &&
        model.IsFeasible(node, actions))
      return absl::OkStatus();
    std::vector<std::vector<double>> scores(states.size());
    std::vector<ChoiceSet> options;
    for (int c = 0; c < states.size(); ++c) {
      const Project& project = model.copy(c);
      // Over all copies, these steps add up to less than one wish.
      const double step = 0.5 / states.size() / project.MostActions();
      scores[c].resize(project.first_action[states[c] + 1]);
      for (const int a : project.Actions(states[c]))
        scores[c][a] = project.stage(node).listed[a] == wished_[c]
                           ? 1
                           : step * (project.first_action[states[c]] - a);
      options.push_back(
          ChoiceSet::InState(project, node, states[c], scores[c].data()));
    }
    WCDP_ASSIGN_OR_RETURN(
        const bool feasible,
        knapsack_.Solve(node, options,
                        std::vector<double>(model.num_constraints()), actions));
    return feasible ? absl::OkStatus() : NoFeasibleAction(node);
  }

 private:
  const Knapsack& knapsack_;
  const absl::Span<const int> wished_;
};

RandomStream StreamOfEpisode(uint64_t seed) {
  return Streams(seed, "episode").scenarios;
}

Context ContextAt(const Model& model, Node node, std::vector<double> balances) {
  Context context{.period = node.period(), .balances = std::move(balances)};
  if (model.has_signal()) context.signal = node.signal();
  return context;
}

}  // namespace

Episodes::Moment Episodes::Start(uint64_t seed) const {
  const Model& model = transitions_.model();
  const RandomStream stream = StreamOfEpisode(seed);
  return {ContextAt(model, DrawFirstNode(model, stream),
                    std::vector<double>(model.carried().size())),
          DrawInitialStates(model, stream)};
}

absl::StatusOr<Episodes::Step> Episodes::Move(uint64_t seed,
                                              const Moment& moment,
                                              absl::Span<const int> wished,
                                              int periods_left) const {
  const Model& model = transitions_.model();
  WCDP_RETURN_IF_ERROR(model.CheckStates(moment.context.period, moment.states));
  WCDP_ASSIGN_OR_RETURN(const Node node, NodeOf(model, moment.context));
  const Wishes wishes(knapsack_, wished);
  PathWalker walker(model, wishes, node, moment.states);
  const absl::Status status = walker.Act();
  if (absl::IsFailedPrecondition(status))
    return Step{
        .next = moment,
        .reward = model.least_reward() * model.num_copies() * periods_left,
        .dead_end = true};
  WCDP_RETURN_IF_ERROR(status);
  Step step;
  for (int c = 0; c < wished.size(); ++c) {
    const Stage& stage = model.copy(c).stage(node);
    step.reward += stage.reward[walker.actions()[c]];
    step.actions.push_back(stage.listed[walker.actions()[c]]);
  }
  // Only its draws are used, and those exist for every period.
  walker.Move(Scenario(transitions_, {.truncation = 0}, StreamOfEpisode(seed)));
  step.next = {ContextAt(model, walker.node(), walker.balances()),
               walker.states()};
  return step;
}

absl::StatusOr<std::vector<int>> Episodes::NearestFeasible(
    const Context& context, absl::Span<const int> states,
    absl::Span<const int> wished) const {
  return ListedActions(transitions_.model(), Wishes(knapsack_, wished), context,
                       states);
}

}  // namespace wcdp
