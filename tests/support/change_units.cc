#include "tests/support/change_units.h"

#include "tests/support/plain_problem.h"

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
  if (model.has_multiclass_queue()) {
    for (auto& one : *model.mutable_multiclass_queue()->mutable_classes()) {
      one.set_linear_cost(factor * one.linear_cost());
      one.set_quadratic_cost(factor * one.quadratic_cost());
    }
    return model;
  }
  if (model.has_network()) {
    for (Network::Itinerary& itinerary :
         *model.mutable_network()->mutable_itineraries())
      itinerary.set_fare(factor * itinerary.fare());
    return model;
  }
  ChangeObjective([&](double number) { return factor * number; },
                  model.mutable_problem());
  return model;
}

ModelDefinition WithProhibitiveActions(ModelDefinition model, double reward) {
  const bool costs = HasCosts(model.problem());
  const auto unprice = [](auto& entry) {
    entry.clear_reward();
    entry.clear_cost();
  };
  const auto unprice_all = [&](auto& entry) {
    unprice(entry);
    for (Problem::UnderSignal& change : *entry.mutable_by_signal())
      unprice(change);
  };
  for (Problem::Project& project :
       *model.mutable_problem()->mutable_projects()) {
    for (Problem::State& state : *project.mutable_states()) {
      Problem::Action action = state.actions(0);
      unprice_all(action);
      for (Problem::Period& period : *action.mutable_by_period())
        unprice_all(period);
      costs ? action.set_cost(-reward) : action.set_reward(reward);
      *state.add_actions() = action;
    }
  }
  return model;
}

}  // namespace wcdp
