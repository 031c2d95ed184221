#include "tests/support/change_units.h"

namespace wcdp {

ModelDefinition Scaled(ModelDefinition model, double factor) {
  if (model.has_linear_quadratic()) {
    LinearQuadraticProblem& problem = *model.mutable_linear_quadratic();
    for (auto* costs :
         {problem.mutable_terminal_cost(),
          problem.mutable_every_period()->mutable_action_cost()}) {
      for (double& cost : *costs) cost *= factor;
    }
    return model;
  }
  if (model.has_network()) {
    for (Network::Itinerary& itinerary :
         *model.mutable_network()->mutable_itineraries())
      itinerary.set_fare(factor * itinerary.fare());
    return model;
  }
  for (Problem::Project& project :
       *model.mutable_problem()->mutable_projects()) {
    for (Problem::State& state : *project.mutable_states()) {
      for (Problem::Action& action : *state.mutable_actions()) {
        action.set_reward(factor * action.reward());
        for (Problem::Period& period : *action.mutable_by_period())
          period.set_reward(factor * period.reward());
      }
    }
  }
  return model;
}

ModelDefinition WithProhibitiveActions(ModelDefinition model, double reward) {
  for (Problem::Project& project :
       *model.mutable_problem()->mutable_projects()) {
    for (Problem::State& state : *project.mutable_states()) {
      Problem::Action action = state.actions(0);
      action.set_reward(reward);
      for (Problem::Period& period : *action.mutable_by_period())
        period.clear_reward();
      *state.add_actions() = action;
    }
  }
  return model;
}

}  // namespace wcdp
