#include "solvers/finite/methods/useless_actions.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "absl/algorithm/container.h"
#include "models/finite/survey.h"
#include "solvers/finite/core/bandit.h"
#include "solvers/finite/knapsack/knapsack.h"

namespace wcdp {
namespace {

bool IsBandit(const Model& model) {
  for (int n = 0; n < model.num_projects(); ++n) {
    if (!BanditActionsOf(model, n, kFirstNode).ok()) return false;
  }
  return true;
}

// A bandit keeps even a useless passive action, without which it has no
// indices.
bool KeepsIndices(const Model& model, const Model& rest) {
  return IsBandit(rest) || !IsBandit(model);
}

}  // namespace

Model WithoutMisfits(Model model) {
  absl::StatusOr<Model> rest = model.WithoutMisfits();
  // If it fails, the constraints cannot be met, which the methods will find.
  if (rest.ok() && rest->lost_misfits() && KeepsIndices(model, *rest))
    return *std::move(rest);
  return model;
}

Model WithoutProhibitiveActions(Model model) {
  // The proof needs 2. The rest keeps the Lagrangian bound, which may take an
  // action with a small probability, from having had any use for it.
  constexpr double kMargin = 200;
  const double ratio = kMargin * model.num_copies() * model.EffectivePeriods();
  // Where nothing usable pays, any reward will do as the measure.
  double ordinary = model.greatest_reward();
  if (ordinary == 0) ordinary = model.typical_reward();
  std::vector<double> losses =
      ListRewards(model.projects(), /*only_usable=*/false);
  std::erase_if(losses, [](double reward) { return reward >= 0; });
  if (absl::c_none_of(losses,
                      [&](double loss) { return -loss > ratio * ordinary; }))
    return model;
  std::sort(losses.rbegin(), losses.rend());
  for (const double loss : losses) {
    if (-loss > ratio * ordinary) {
      absl::StatusOr<Model> rest = model.WithoutRewardsUpTo(loss);
      if (rest.ok() && rest->least_reward() > loss &&
          KeepsIndices(model, *rest) &&
          Knapsack(*rest).IsSurelyAlwaysFeasible().value_or(false))
        return *std::move(rest);
    }
    ordinary = std::max(ordinary, -loss);
  }
  return model;
}

}  // namespace wcdp
