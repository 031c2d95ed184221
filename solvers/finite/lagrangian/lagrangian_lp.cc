#include "solvers/finite/lagrangian/lagrangian_lp.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/linear_program.h"
#include "solvers/finite/mdp/priced_project.h"

namespace wcdp {
namespace {

using BudgetRows = std::vector<std::vector<LinearProgram::Term>>;

// Adds one project's frequencies and flow balance, and its terms of `budgets`.
void AddProject(const Model& model, const Project& project, int stages,
                Weights weights, LinearProgram* lp, BudgetRows* budgets) {
  const int states = project.num_states();
  BudgetRows balance(stages * states);
  for (const Node node : model.Nodes(stages)) {
    const Stage& stage = project.stage(node);
    const int t = node.RowOf(stages);
    for (int x = 0; x < states; ++x) {
      for (const int a : project.Actions(x)) {
        // A state that gets no flow must not set the LP's scale.
        const bool counts =
            project.connected[x] || weights == Weights::kUniform;
        const int column =
            lp->AddColumn(0, kInfinity, counts ? stage.reward[a] : 0);
        balance[t * states + x].push_back({column, 1});
        for (const auto [next, probability] : model.Successors(node)) {
          if (model.horizon() && next.period() == stages) continue;
          for (const Stage::Arc arc : stage.Arcs(a))
            balance[next.RowOf(stages) * states + arc.state].push_back(
                {column, -model.discount() * probability * arc.probability});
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
                                                 Weights weights,
                                                 double most_work) {
  LinearProgram lp(model.reward_scale());
  BudgetRows budgets(stages * model.num_constraints());
  for (const Project& project : model.projects()) {
    AddProject(model, project, stages, weights, &lp, &budgets);
  }
  // Each budget that carries over has a column for what it leaves.
  const int width = model.num_constraints();
  for (int t = 0; t + 1 < stages; ++t) {
    for (const int l : model.carried()) {
      const int column = lp.AddColumn(0, kInfinity, 0);
      budgets[t * width + l].push_back({column, 1});
      for (const auto [next, probability] : model.constraints()[l].carried_to)
        budgets[(t + 1) * width + next].push_back(
            {column, -model.discount() * probability});
    }
  }
  const std::vector<double> stage_weights = StageWeights(model, stages);
  std::vector<int> rows;
  for (int t = 0; t < stages; ++t) {
    for (const Constraint& constraint : model.constraints()) {
      const auto total = [&](double limit) {
        return std::isinf(limit) ? limit
                                 : stage_weights[t] * limit / constraint.scale;
      };
      rows.push_back(lp.AddRow(total(constraint.Floor(Node(t))),
                               total(constraint.Ceiling(Node(t))),
                               std::move(budgets[rows.size()])));
    }
  }
  WCDP_RETURN_IF_ERROR(lp.Solve(most_work));
  MultiplierFit fit{Multipliers(stages), lp.objective()};
  auto row = rows.begin();
  for (std::vector<double>& multipliers : fit.multipliers.stages) {
    for (const Constraint& constraint : model.constraints()) {
      multipliers.push_back(
          constraint.ClampMultiplier(lp.dual(*row++) / constraint.scale));
    }
  }
  ActionTables& occupancies = fit.occupancies.emplace();
  for (int n = 0, column = 0; n < model.num_projects(); ++n) {
    occupancies.Add(stages, model.projects()[n].num_actions());
    for (const Node node : model.Nodes(stages)) {
      for (double& occupancy : occupancies.Row(n, node))
        occupancy = std::max(0.0, lp.value(column++));
    }
  }
  return fit;
}

// About one pivot for each row. Pivots grow dearer as the basis fills in.
double ForecastSimplex(const Model& model, int stages) {
  double rows = model.num_constraints(), pivot = 0;
  for (const Project& project : model.projects()) {
    rows += project.num_states();
    pivot += std::max(10.0 * (project.num_states() + project.num_actions()),
                      1.0 * project.stages[0].next_state.size());
  }
  return stages * rows * stages * pivot * (1 + stages * rows / 300);
}

}  // namespace wcdp
