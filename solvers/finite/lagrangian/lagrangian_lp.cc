#include "solvers/finite/lagrangian/lagrangian_lp.h"

#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/linear_program.h"
#include "solvers/finite/lagrangian/priced_project.h"

namespace wcdp {
namespace {

using Rows = std::vector<std::vector<LinearProgram::Term>>;

// Adds one project's frequencies and flow balance, and its terms of `budgets`.
void AddProject(const Model& model, const Project& project, int stages,
                Settings::Weights weights, double reward_scale,
                LinearProgram* lp, Rows* budgets) {
  const int states = project.num_states();
  Rows balance(stages * states);
  for (int t = 0; t < stages; ++t) {
    const Stage& stage = project.stage(t);
    const int next = model.horizon() ? t + 1 : std::min(t + 1, stages - 1);
    for (int x = 0; x < states; ++x) {
      for (int a = project.first_action[x]; a < project.first_action[x + 1];
           ++a) {
        const int column =
            lp->AddColumn(0, kInfinity, stage.reward[a] / reward_scale);
        balance[t * states + x].push_back({column, 1});
        for (int k = stage.first_next[a];
             next < stages && k < stage.first_next[a + 1]; ++k) {
          balance[next * states + stage.next_state[k]].push_back(
              {column, -model.discount() * stage.probability[k]});
        }
        for (int l = 0; l < model.num_constraints(); ++l) {
          (*budgets)[t * model.num_constraints() + l].push_back(
              {column, stage.Usage(a)[l] / model.constraints()[l].scale});
        }
      }
    }
  }
  const std::vector<double> start = StartDistribution(project, weights);
  for (int row = 0; row < balance.size(); ++row) {
    const double inflow = row < states ? project.copies * start[row] : 0;
    lp->AddRow(inflow, inflow, std::move(balance[row]));
  }
}

}  // namespace

absl::StatusOr<MultiplierFit> FitMultipliersByLp(const Model& model, int stages,
                                                 Settings::Weights weights) {
  const double reward_scale = RewardScale(model);
  LinearProgram lp;
  Rows budgets(stages * model.num_constraints());
  for (const Project& project : model.projects()) {
    AddProject(model, project, stages, weights, reward_scale, &lp, &budgets);
  }
  const std::vector<double> stage_weights = StageWeights(model, stages);
  std::vector<int> rows;
  for (int t = 0; t < stages; ++t) {
    for (const Constraint& constraint : model.constraints()) {
      const double budget =
          stage_weights[t] * constraint.budget(t) / constraint.scale;
      rows.push_back(lp.AddRow(constraint.has_floor() ? budget : -kInfinity,
                               constraint.has_ceiling() ? budget : kInfinity,
                               std::move(budgets[rows.size()])));
    }
  }
  WCDP_RETURN_IF_ERROR(lp.Solve());
  MultiplierFit fit{Multipliers(stages), lp.objective() * reward_scale};
  auto row = rows.begin();
  for (std::vector<double>& multipliers : fit.multipliers.stages) {
    for (const Constraint& constraint : model.constraints()) {
      multipliers.push_back(constraint.ClampMultiplier(
          lp.dual(*row++) * reward_scale / constraint.scale));
    }
  }
  return fit;
}

}  // namespace wcdp
