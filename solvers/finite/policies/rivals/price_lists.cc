#include "solvers/finite/policies/rivals/price_lists.h"

#include <algorithm>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/finite/simulation/path_walker.h"

namespace wcdp {

PriceLists::PriceLists(const Model& model, int nodes, int paths, int periods)
    : model_(model), nodes_(nodes), paths_(paths), periods_(periods) {
  for (int n = 0; n < model.num_projects(); ++n) {
    const Project& project = model.projects()[n];
    std::vector<UsageClasses>& classes = classes_.emplace_back().stages;
    int width = 0;
    for (const Node node : model.Nodes(project.num_rows()))
      width = std::max(width, classes.emplace_back(project, node).size);
    widths_.push_back(width);
    prices_.emplace_back(Start(n, periods, 0));
  }
}

double PriceLists::size() const {
  size_t size = 0;
  for (const std::vector<double>& prices : prices_) size += prices.size();
  return static_cast<double>(size);
}

absl::Status PriceLists::Draw(const Simulation& simulation,
                              const ScorePolicy& policy) {
  return TryParallelFor(
      paths_, [&](int path) { return Follow(simulation, policy, path); });
}

absl::Status PriceLists::Follow(const Simulation& simulation,
                                const ScorePolicy& policy, int path) {
  // Only its draws are used, and those exist for every period.
  const Scenario scenario = simulation.Draw({.truncation = 0}, path);
  PathWalker walker(model_, policy, scenario.node(0), scenario.InitialStates());
  std::vector<ChoiceSet> options(model_.num_copies());
  std::vector<std::vector<double>> rest;
  const double period_work =
      30 * model_.num_copies() + 3 * CountActions(model_, /*with_copies=*/true);
  for (; walker.period() < periods_; walker.Move(scenario)) {
    CountWork(period_work);
    WCDP_RETURN_IF_ERROR(walker.Act());
    const Node node = walker.node();
    for (int c = 0; c < options.size(); ++c) {
      options[c] = ChoiceSet::InState(
          model_.copy(c), node, walker.states()[c],
          policy.scores()->Row(model_.project_of(c), node).data());
    }
    simulation.knapsack.CompleteRoughly(node, options, policy.prices()[node],
                                        &rest);
    for (int n = 0, c = 0; n < model_.num_projects(); ++n) {
      const std::vector<int>& place = places(n, node);
      double* list = &prices_[n][Start(n, walker.period(), path)];
      for (int k = 0; k < model_.projects()[n].copies;
           ++k, ++c, list += widths_[n]) {
        const double taken = rest[c][walker.actions()[c]];
        for (int a = 0; a < place.size(); ++a)
          list[place[a]] = taken - rest[c][a];
      }
    }
  }
  return absl::OkStatus();
}

}  // namespace wcdp
