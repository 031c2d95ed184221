#include "solvers/finite/information/signal_bound.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "models/finite/read_constraint.h"
#include "solvers/common/limits.h"
#include "solvers/common/monte_carlo.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/simulation/regret.h"

namespace wcdp {
namespace {

constexpr char kWithoutPaths[] = "lagrangian or information_practical";
constexpr double kMostInnerPeriods = 1e5;
constexpr double kMostInnerArcs = 5e7;
// To pose one action in one period, and to set up its part of the optimiser.
constexpr double kPosingWork = 2000;

// By period and constraint: what a unit that is carried over for good pays in
// later charges, each at its period's weight.
std::vector<std::vector<double>> LaterCharges(const Model& model,
                                              const SeparablePenalty& penalty,
                                              const Scenario& scenario) {
  std::vector<std::vector<double>> charges(
      scenario.periods(), std::vector<double>(model.num_constraints()));
  for (const int l : model.carried()) {
    for (int t = scenario.periods() - 1; t > 0; --t)
      charges[t - 1][l] =
          charges[t][l] +
          scenario.weight(t) * penalty.balance_charges[scenario.node(
                                   t)][model.constraints()[l].balance];
  }
  return charges;
}

// It has no discount, since its rewards hold the periods' weights.
Problem InnerFrame(const Model& model, const Scenario& scenario) {
  Problem frame;
  frame.set_horizon(scenario.periods());
  for (const Constraint& constraint : model.constraints()) {
    Constraint own = constraint;
    own.budgets.clear();
    for (const Node node : scenario.Path())
      own.budgets.push_back(constraint.budget(node));
    WriteConstraint(own, &frame);
  }
  return frame;
}

absl::StatusOr<double> BoundGivenSignal(const Classes& classes,
                                        const SeparablePenalty& penalty,
                                        const Scenario& scenario,
                                        LagrangianOptions::Solver solver,
                                        double work_limit) {
  const Model& model = classes.model();
  const std::vector<std::vector<double>> charges =
      LaterCharges(model, penalty, scenario);
  std::vector<Project> projects = classes.Pools();
  double constant = 0;
  for (int t = 0; t < scenario.periods(); ++t) {
    CountWork(kPosingWork * classes.moves());
    const Node node = scenario.node(t);
    constant += scenario.weight(t) * penalty.constant[node];
    for (const int l : model.carried())
      constant -= charges[t][l] * model.constraints()[l].budget(node);
    for (int k = 0; k < classes.size(); ++k) {
      Stage& stage =
          projects[k].stages.emplace_back(classes.project(k).stage(node));
      const absl::Span<const double> residuals =
          penalty.residuals.Row(classes.first_project(k), node);
      for (int a = 0; a < residuals.size(); ++a)
        stage.reward[a] =
            scenario.weight(t) * residuals[a] + Dot(charges[t], stage.Usage(a));
    }
  }
  WCDP_ASSIGN_OR_RETURN(
      const Model inner,
      Model::CreateFrom(InnerFrame(model, scenario), std::move(projects)));
  WCDP_ASSIGN_OR_RETURN(const Lagrangian bound,
                        SolveLagrangian(inner, {.solver = solver}, work_limit));
  WCDP_RETURN_IF_ERROR(CheckOverdue());
  // No residual is positive, wherever the optimiser stopped.
  return penalty.start_value +
         std::min(0.0, constant + bound.value.SafeBound(inner));
}

// The copies' own moves are averaged over, so only the signal can surprise.
Risk RiskOfSignal(const Simulation& simulation, const HorizonRule& rule) {
  Risk risk = RiskOfRegret(simulation.model, simulation.control,
                           &simulation.control.residuals, rule);
  risk.sudden = 0;
  risk.tail = {};
  risk.ceiling = simulation.control.start_value;
  return risk;
}

}  // namespace

absl::StatusOr<Outcome> RevealSignal(const GuidedSimulation& simulation,
                                     const Classes& classes,
                                     const EvaluationOptions& options,
                                     LagrangianOptions::Solver solver) {
  const Model& model = simulation.model;
  const SampleOptions& sample = options.sample;
  const HorizonRule rule = HorizonRule::ForBound(model, options.horizon);
  double arcs = 0;
  for (int k = 0; k < classes.size(); ++k)
    arcs += static_cast<double>(classes.project(k).stages[0].next_state.size());
  WCDP_RETURN_IF_ERROR(CheckSize(rule.Periods(model, 1e-12), kMostInnerPeriods,
                                 "periods in one scenario", kWithoutPaths));
  WCDP_RETURN_IF_ERROR(CheckSize(arcs * rule.LongPeriods(model), kMostInnerArcs,
                                 "arcs in one scenario", kWithoutPaths));
  const double scenarios = sample.Sure(sample.bound_scenarios);
  WCDP_RETURN_IF_ERROR(CheckWork(scenarios * rule.TypicalPeriods(model) * 2 *
                                     kPosingWork * classes.moves(),
                                 options.work_limit, kWithoutPaths));
  const auto bound = [&](int i) {
    return BoundGivenSignal(classes, simulation.control,
                            simulation.Draw(rule, i), solver,
                            options.work_limit / scenarios);
  };
  WCDP_ASSIGN_OR_RETURN(const Sampler control,
                        GreedyControl(simulation, rule, options));
  WCDP_ASSIGN_OR_RETURN(
      Outcome outcome,
      SampleBound(sample, bound, RiskOfSignal(simulation, rule), control));
  outcome.estimate = outcome.estimate + SampleMean(simulation.control.rounding);
  return outcome;
}

}  // namespace wcdp
