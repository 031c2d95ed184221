#include "solvers/finite/lagrangian/lagrangian_interior.h"

#include <algorithm>
#include <utility>

#include "solvers/common/limits.h"
#include "solvers/finite/lagrangian/flow_lp.h"

namespace wcdp {
namespace {

// These keep the memory within about 3 GiB.
constexpr double kMostLpEntries = 4e7;
constexpr double kMostFactorEntries = 1.5e8;
// Rounding often stops the method short of its own aim.
constexpr double kAcceptedError = 1e-8;

double MostEntries(double most_work) {
  return std::min(kMostLpEntries, most_work / 100);
}

}  // namespace

double InteriorFit::LeastForecast(const Project& project, int stages) {
  const Stage& stage = project.stages[0];
  return stages * (3000.0 * project.num_actions() +
                   150.0 * (stage.next_state.size() + stage.usage.size()));
}

std::optional<InteriorFit> InteriorFit::Pose(const Model& model, int stages,
                                             Weights weights,
                                             double most_work) {
  std::optional<StandardLp> lp =
      FlowLp(model, stages, weights, MostEntries(most_work));
  if (!lp) return std::nullopt;
  InteriorFit fit(model, stages);
  fit.lp_ = *std::move(lp);
  return std::move(fit).Planned(most_work);
}

std::optional<InteriorFit> InteriorFit::Pose(const Classes& classes,
                                             double most_work) {
  double entries = 0;
  for (int k = 0; k < classes.size(); ++k) {
    const Stage& stage = classes.project(k).stages[0];
    entries +=
        static_cast<double>(stage.next_state.size() + stage.usage.size());
  }
  if (entries > MostEntries(most_work)) return std::nullopt;
  InteriorFit fit(classes.model(), 1);
  fit.lp_ = LongRunLp(classes, &fit.columns_);
  return std::move(fit).Planned(most_work);
}

std::optional<InteriorFit> InteriorFit::Planned(double most_work) && {
  std::optional<Fronts> plan =
      PlanFronts(lp_.matrix, kMostFactorEntries, most_work);
  if (!plan) return std::nullopt;
  plan_ = *std::move(plan);
  return std::move(*this);
}

MultiplierFit InteriorFit::Solve(double most_work,
                                 std::vector<double>* frequencies) const {
  const InteriorSolution solution = SolveByInteriorPoint(lp_, plan_, most_work);
  MultiplierFit fit{Multipliers(stages_),
                    solution.objective * model_->reward_scale()};
  if (solution.error > kAcceptedError)
    fit.stop_reason = TimeIsUp() ? TIME_LIMIT : ITERATION_LIMIT;
  int row = 0, slack = 0;
  for (std::vector<double>& multipliers : fit.multipliers.stages) {
    for (const Constraint& constraint : model_->constraints()) {
      const bool spare = constraint.has_ceiling() != constraint.has_floor() &&
                         solution.losses[slack++] == 0;
      const double dual =
          solution.duals[row++] * model_->reward_scale() / constraint.scale;
      multipliers.push_back(spare ? 0 : constraint.ClampMultiplier(dual));
    }
  }
  for (const int column : columns_)
    frequencies->push_back(column < 0 ? 0 : solution.values[column]);
  return fit;
}

}  // namespace wcdp
