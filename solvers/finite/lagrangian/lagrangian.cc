#include "solvers/finite/lagrangian/lagrangian.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/parallel.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/knapsack/knapsack.h"
#include "solvers/finite/lagrangian/lagrangian_cuts.h"
#include "solvers/finite/lagrangian/lagrangian_lp.h"
#include "solvers/finite/lagrangian/priced_project.h"

namespace wcdp {
namespace {

constexpr double kMostLpColumns = 2e6;
// Every cut is dense in them.
constexpr int kMostCutMultipliers = 5000;

absl::StatusOr<Multipliers> GivenMultipliers(const Model& model,
                                             const Settings& settings,
                                             int stages) {
  const int size = model.num_constraints();
  const int given = settings.multipliers_size();
  if (given != size && given != size * stages) {
    return BadInput(
        "multipliers has length ", given, "; it must have one for each of the ",
        size, " constraints",
        stages > 1 ? absl::StrCat(", or that for each of ", stages, " periods")
                   : "");
  }
  Multipliers multipliers(stages);
  for (int i = 0; i < stages * size; ++i) {
    const double multiplier = settings.multipliers(i % given);
    const Constraint& constraint = model.constraints()[i % size];
    if (constraint.ClampMultiplier(multiplier) != multiplier) {
      return BadInput("multipliers[", i % given, "] is ", multiplier,
                      "; for an ",
                      Problem::Constraint::Sense_Name(constraint.sense),
                      " constraint it must be ",
                      multiplier < 0 ? "at least 0" : "at most 0");
    }
    multipliers.stages[i / size].push_back(multiplier);
  }
  return multipliers;
}

absl::StatusOr<MultiplierFit> Fit(const Model& model, const Settings& settings,
                                  int stages) {
  const double columns = CountActions(model, /*with_copies=*/false) * stages;
  // Cutting planes need few rounds for few multipliers, and many for many.
  const int multipliers = stages * model.num_constraints();
  const bool lp_is_faster = multipliers > kMostCutMultipliers ||
                            columns <= (multipliers <= 8 ? 100 : 100000);
  const auto solver = settings.lagrangian_solver();
  if (solver == Settings::DECOMPOSITION ||
      (solver == Settings::BY_SIZE && !lp_is_faster)) {
    WCDP_RETURN_IF_ERROR(CheckSize(multipliers, kMostCutMultipliers,
                                   "multipliers", "lagrangian_solver: ONE_LP"));
    return FitMultipliersByCuts(model, stages, settings.weights());
  }
  WCDP_RETURN_IF_ERROR(CheckSize(columns, kMostLpColumns, "LP columns",
                                 "lagrangian_solver: DECOMPOSITION, given "
                                 "multipliers, or a shorter horizon"));
  return FitMultipliersByLp(model, stages, settings.weights());
}

}  // namespace

Lagrangian EvaluateLagrangian(const Model& model, Multipliers multipliers) {
  SeparableValue value{.constant = ByPeriod<double>(multipliers.size() +
                                                    (model.horizon() ? 1 : 0)),
                       .projects = ProjectTables(model.num_projects())};
  for (int t = multipliers.size() - 1; t >= 0; --t) {
    double income = 0;
    for (int l = 0; l < model.num_constraints(); ++l)
      income += multipliers[t][l] * model.constraints()[l].budget(t);
    const bool stationary = t + 1 == value.constant.size();
    value.constant.stages[t] =
        stationary ? income / (1 - model.discount())
                   : income + model.discount() * value.constant[t + 1];
  }
  ParallelFor(model.num_projects(), [&](int n) {
    PricedProject project(model, model.projects()[n]);
    project.Solve(multipliers);
    value.projects[n] = project.values();
  });
  return {std::move(multipliers), std::move(value)};
}

absl::StatusOr<Lagrangian> SolveLagrangian(const Model& model,
                                           const Settings& settings) {
  const int stages = model.horizon().value_or(settings.varying_periods() + 1);
  WCDP_RETURN_IF_ERROR(CheckSize(
      CountActions(model, /*with_copies=*/false) * stages, Model::kMostNumbers,
      "actions over all periods", "a shorter horizon, or none"));
  if (!settings.multipliers().empty() || model.constraints().empty()) {
    WCDP_ASSIGN_OR_RETURN(Multipliers multipliers,
                          GivenMultipliers(model, settings, stages));
    return EvaluateLagrangian(model, std::move(multipliers));
  }
  // Periods discounted to nothing cannot move the bound, and would only make
  // the LP large and badly scaled. They take the last multipliers that were
  // fitted.
  const double fitted = model.horizon() && model.discount() < 1
                            ? 1 + std::log(1e-10) / std::log(model.discount())
                            : stages;
  absl::StatusOr<MultiplierFit> fit =
      Fit(model, settings, static_cast<int>(std::min<double>(stages, fitted)));
  if (absl::IsFailedPrecondition(fit.status())) {
    return settings.weights() == Settings::UNIFORM
               ? CannotBeMet(
                     model,
                     "even on average, from uniform weights on the states")
               : CannotBeMet(model, "even on average over the periods");
  }
  WCDP_RETURN_IF_ERROR(fit.status());
  fit->multipliers.stages.resize(
      stages, std::vector<double>(fit->multipliers.stages.back()));
  Lagrangian lagrangian =
      EvaluateLagrangian(model, std::move(fit->multipliers));
  lagrangian.stop_reason = fit->stop_reason;
  return lagrangian;
}

}  // namespace wcdp
