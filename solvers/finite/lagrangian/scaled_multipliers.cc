#include "solvers/finite/lagrangian/scaled_multipliers.h"

#include <algorithm>

#include "solvers/finite/mdp/priced_project.h"

namespace wcdp {

template <typename Visit>
void ScaledMultipliers::ForEachNext(int i, Visit visit) const {
  const int width = model_.num_constraints(), first = (i / width + 1) * width;
  if (first == size()) return;
  for (const auto [next, probability] : constraint(i).carried_to)
    visit(first + next, model_.discount() * probability);
}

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
  Accumulate(absl::MakeSpan(budgets_));
}

std::vector<double> ScaledMultipliers::Prices(
    absl::Span<const double> point) const {
  std::vector<double> prices(point.begin(), point.end());
  for (int i = size() - 1; model_.carries_over() && i >= 0; --i)
    ForEachNext(i,
                [&](int j, double share) { prices[i] += share * prices[j]; });
  return prices;
}

void ScaledMultipliers::Accumulate(absl::Span<double> slope) const {
  for (int i = 0; model_.carries_over() && i < size(); ++i)
    ForEachNext(i, [&](int j, double share) { slope[j] += share * slope[i]; });
}

std::vector<double> ScaledMultipliers::Scale(
    const Multipliers& multipliers) const {
  const int width = model_.num_constraints();
  std::vector<double> point(size());
  for (int i = 0; multipliers.size() > 0 && i < size(); ++i)
    point[i] = multipliers[Node(i / width)][i % width] * constraint(i).scale /
               model_.reward_scale();
  for (int i = 0; i < size(); ++i)
    ForEachNext(i, [&](int j, double share) {
      point[i] = std::max(0.0, point[i] - share * point[j]);
    });
  return point;
}

Multipliers ScaledMultipliers::Unscale(absl::Span<const double> point) const {
  const std::vector<double> prices = Prices(point);
  Multipliers multipliers(stages_);
  for (int i = 0; i < size(); ++i)
    multipliers.stages[i / model_.num_constraints()].push_back(
        prices[i] * model_.reward_scale() / constraint(i).scale);
  return multipliers;
}

}  // namespace wcdp
