#include "solvers/finite/lagrangian/lagrangian_bound.h"

#include <algorithm>
#include <utility>

#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/finite/mdp/priced_project.h"

namespace wcdp {

Lagrangian EvaluateLagrangian(const Model& model, Multipliers multipliers) {
  for (const Node node : model.NodesBackward(multipliers.size())) {
    for (const int l : model.carried())
      multipliers.at(node)[l] = std::max(
          multipliers[node][l], NextPrice(model, multipliers, node, l));
  }
  SeparableValue value{.constant = ByNode<double>(multipliers.size() +
                                                  (model.horizon() ? 1 : 0)),
                       .projects = ProjectTables(model.num_projects())};
  for (const Node node : model.NodesBackward(multipliers.size())) {
    double income = 0;
    for (int l = 0; l < model.num_constraints(); ++l)
      income += model.constraints()[l].Income(node, multipliers[node][l]);
    const bool stationary = node.period() + 1 == value.constant.size();
    value.constant.at(node) =
        stationary ? income / (1 - model.discount())
                   : income + model.discount() *
                                  MeanAfter(model, node, value.constant);
  }
  ParallelFor(model.num_projects(), [&](int n) {
    PricedProject project(model, model.projects()[n]);
    project.Solve(multipliers);
    value.projects[n] = project.values();
  });
  return {std::move(multipliers), std::move(value),
          !model.horizon() && TimeIsUp() ? TIME_LIMIT : CONVERGED};
}

}  // namespace wcdp
