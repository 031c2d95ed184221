#include "solvers/finite/policies/planned/route.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

#include "solvers/common/limits.h"

namespace wcdp {
namespace {

constexpr int kMostRouteSweeps = 10000;

// A path, whose stops are numbered as they are first met.
class StopGraph {
 public:
  explicit StopGraph(const Model& model)
      : model_(model), states_(model.InitialStates()) {
    numbers_[{0, states_}] = 0;
  }

  const std::vector<int>& states() const { return states_; }
  int periods() const { return static_cast<int>(steps_.size()); }

  // Returns whether the step ends at a new stop.
  bool Take(const std::vector<int>& actions) {
    Step step{.from = steps_.empty() ? 0 : steps_.back().to,
              .actions = actions};
    for (int c = 0; c < actions.size(); ++c) {
      const Stage& stage = model_.copy(c).stage(Node(periods()));
      step.reward += stage.reward[actions[c]];
      states_[c] = stage.next_state[actions[c]];
    }
    const auto [stop, is_new] = numbers_.try_emplace(
        {model_.horizon() ? periods() + 1 : 0, states_}, numbers_.size());
    step.to = stop->second;
    steps_.push_back(std::move(step));
    return is_new;
  }

  // Leaves each stop by the step of greatest value.
  Route BestRoute() const {
    const std::vector<double> values = Values();
    std::vector<const Step*> best(values.size());
    for (const Step& step : steps_) {
      const Step*& known = best[step.from];
      if (known == nullptr || Value(step, values) > Value(*known, values))
        known = &step;
    }
    Route route;
    for (const auto& [stop, number] : numbers_) {
      if (best[number] != nullptr) route[stop] = best[number]->actions;
    }
    return route;
  }

 private:
  struct Step {
    int from = 0, to = 0;
    double reward = 0;
    std::vector<int> actions;
  };

  double Value(const Step& step, const std::vector<double>& values) const {
    return step.reward + model_.discount() * values[step.to];
  }

  // By stop, through value iteration from the worst step repeated for ever.
  std::vector<double> Values() const {
    std::vector<double> values(numbers_.size());
    if (model_.horizon()) return values;
    double worst = HUGE_VAL;
    for (const Step& step : steps_) worst = std::min(worst, step.reward);
    values.assign(values.size(), worst / (1 - model_.discount()));
    bool rose = true;
    for (int sweep = 0; rose && sweep < kMostRouteSweeps; ++sweep) {
      CountWork(4.0 * steps_.size());
      rose = false;
      for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
        const double value = Value(*step, values);
        rose = rose || value > values[step->from];
        values[step->from] = std::max(values[step->from], value);
      }
    }
    return values;
  }

  const Model& model_;
  std::vector<int> states_;
  std::map<Route::key_type, int> numbers_;
  std::vector<Step> steps_;
};

}  // namespace

Route RouteOf(const Model& model, const PlannedActions& plan,
              const MarkovPolicy& onward) {
  StopGraph graph(model);
  bool open = false;
  for (const std::vector<int>& actions : plan) open = graph.Take(actions);
  // A short cut to the plan's end is worth only what follows there.
  std::vector<int> actions(model.num_copies());
  while (open && !model.horizon() && graph.periods() < 2 * plan.size() &&
         onward
             .Choose(Node(graph.periods()), graph.states(),
                     absl::MakeSpan(actions))
             .ok())
    open = graph.Take(actions);
  return graph.BestRoute();
}

}  // namespace wcdp
