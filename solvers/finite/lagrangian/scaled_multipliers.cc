#include "solvers/finite/lagrangian/scaled_multipliers.h"

#include "solvers/finite/mdp/priced_project.h"

namespace wcdp {

ScaledMultipliers::ScaledMultipliers(const Model& model, int stages)
    : model_(model), stages_(stages) {
  for (int t = 0; const double weight : StageWeights(model, stages)) {
    for (const Constraint& constraint : model.constraints()) {
      weights_.push_back(weight);
      budgets_.push_back(weight * constraint.budget(Node(t)) /
                         constraint.scale);
    }
    ++t;
  }
}

std::vector<double> ScaledMultipliers::Scale(
    const Multipliers& multipliers) const {
  const int width = model_.num_constraints();
  std::vector<double> point(size());
  for (int i = 0; multipliers.size() > 0 && i < size(); ++i)
    point[i] = multipliers[Node(i / width)][i % width] * constraint(i).scale /
               model_.reward_scale();
  return point;
}

Multipliers ScaledMultipliers::Unscale(absl::Span<const double> point) const {
  Multipliers multipliers(stages_);
  for (int i = 0; i < size(); ++i)
    multipliers.stages[i / model_.num_constraints()].push_back(
        point[i] * model_.reward_scale() / constraint(i).scale);
  return multipliers;
}

}  // namespace wcdp
