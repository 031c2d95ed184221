#include "solvers/finite/policies/fitted/fitted_value.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/policies/fitted/explored_paths.h"
#include "solvers/finite/policies/fitted/least_squares.h"
#include "solvers/finite/simulation/regret.h"
#include "solvers/finite/simulation/simulate.h"

namespace wcdp {
namespace {

constexpr int kRounds = 4;
// At an effort of 1: the periods of all paths in one round, and the most that
// the whole fit may cost.
constexpr double kVisits = 40000;
constexpr double kMostFitWork = 6e9;
constexpr double kFewestVisits = 500;
constexpr int kFewestPaths = 8;
constexpr int kLongestPath = 300;
// That the fitted policy solves in a typical period.
constexpr int kKnapsacksInStep = 3;
// Of the loads' tables, and of one round's paths.
constexpr double kMostFitNumbers = 2e7;
// In reward scales: no congestion makes up for so large a loss.
constexpr double kHopeless = 10;

// Copies over a much worse action of a state the loads of one that can replace
// it, so that it is never taken, and ranks it lower. An error bar then need not
// allow for its loss.
void BarHopeless(const Model& model, const ScaledLagrangian& lagrangian, int n,
                 Node node, QuadraticScores* rule, ActionTables* ranks) {
  const Project& project = model.projects()[n];
  const Stage& stage = project.stage(node);
  const absl::Span<const double> residuals = lagrangian.residuals.Row(n, node);
  const absl::Span<double> scores = rule->scores.Row(n, node);
  double* const loads = rule->loads.Row(n, node).data();
  const int factors = rule->factors();
  for (int x = 0; x < project.num_states(); ++x) {
    for (const int a : project.Actions(x)) {
      int best = a;
      for (const int b : project.Actions(x)) {
        if (residuals[b] > residuals[best] &&
            model.CanReplace(stage.Usage(b), stage.Usage(a)))
          best = b;
      }
      if (residuals[best] - residuals[a] < kHopeless) continue;
      scores[a] = std::min(scores[a], scores[best] - kHopeless);
      std::copy_n(loads + best * factors, factors, loads + a * factors);
      ranks->Row(n, node)[a] = -1;
    }
  }
}

std::shared_ptr<const QuadraticPolicy> GreedyFor(
    const Simulation& simulation, const ScaledLagrangian& lagrangian,
    const Congestion& congestion) {
  const Model& model = simulation.model;
  const QuadraticScores outlook = congestion.Outlook(model);
  QuadraticScores rule{.scores = lagrangian.residuals,
                       .weights = outlook.weights};
  ActionTables ranks;
  for (int n = 0; n < model.num_projects(); ++n) {
    const int actions = model.projects()[n].num_actions();
    rule.loads.Add(rule.scores.stages(n), actions * rule.factors());
    ranks.Add(rule.scores.stages(n), actions);
    for (const Node node : model.Nodes(rule.scores.stages(n))) {
      rule.loads.SetRow(n, node, outlook.loads.Row(n, node));
      const absl::Span<double> scores = rule.scores.Row(n, node);
      const absl::Span<const double> ahead = outlook.scores.Row(n, node);
      for (int a = 0; a < actions; ++a) scores[a] += ahead[a];
      BarHopeless(model, lagrangian, n, node, &rule, &ranks);
    }
  }
  return std::make_shared<QuadraticPolicy>(model, simulation.knapsack,
                                           std::move(rule), lagrangian.prices,
                                           std::move(ranks));
}

double PlainResidual(const Model& model, const SeparablePenalty& penalty,
                     Node node, absl::Span<const int> actions) {
  double sum = penalty.constant[node];
  for (int c = 0; c < actions.size(); ++c)
    sum += penalty.Of(model, c, node)[actions[c]];
  return sum;
}

ControlVariate ControlOf(const Model& model, const SeparablePenalty& penalty,
                         const Congestion& congestion) {
  const double scale = model.reward_scale();
  return {penalty.start_value + scale * congestion.AtStart(model),
          [&model, &penalty, scale, congestion,
           outlook = congestion.Outlook(model)](Node node,
                                                absl::Span<const int> states,
                                                absl::Span<const int> actions) {
            // Only an infinite horizon has a constant.
            return PlainResidual(model, penalty, node, actions) +
                   scale * (model.discount() * congestion.in(node).constant +
                            congestion.ShiftAfter(model, node) +
                            outlook.Total(model, node, actions) -
                            congestion.At(model, node, states));
          }};
}

// A policy's values on some scenarios, under each control variate.
struct PilotValues {
  std::vector<double> plain, controlled;
};

absl::StatusOr<PilotValues> SimulatePilots(const Simulation& simulation,
                                           const MarkovPolicy& policy,
                                           const ControlVariate& control,
                                           const HorizonRule& rule,
                                           int scenarios) {
  const Model& model = simulation.model;
  PilotValues values{
      std::vector<double>(scenarios, simulation.control.start_value),
      std::vector<double>(scenarios, control.start_value)};
  WCDP_RETURN_IF_ERROR(TryParallelFor(scenarios, [&](int i) -> absl::Status {
    const Scenario scenario = simulation.Draw(rule, i);
    const auto residual = [&](Node node, absl::Span<const int> states,
                              absl::Span<const int> actions) {
      values.plain[i] +=
          scenario.weight(node.period()) *
          PlainResidual(model, simulation.control, node, actions);
      return control.residual(node, states, actions);
    };
    WCDP_ASSIGN_OR_RETURN(const double sum,
                          Simulate(model, policy, residual, scenario));
    values.controlled[i] += sum;
    return absl::OkStatus();
  }));
  return values;
}

// Drops the policy and the control variate where they do not help.
absl::Status KeepWhatHelps(const Simulation& simulation,
                           const MarkovPolicy& greedy, const HorizonRule& rule,
                           int scenarios, FittedValue* fitted) {
  WCDP_ASSIGN_OR_RETURN(const PilotValues own,
                        SimulatePilots(simulation, *fitted->policy,
                                       *fitted->control, rule, scenarios));
  WCDP_ASSIGN_OR_RETURN(
      const PilotValues rival,
      SimulatePilots(simulation, greedy, *fitted->control, rule, scenarios));
  // W's own noise would hide from the guards that a sample has seen too little.
  Risk risk = RiskOfRegret(simulation.model, simulation.control,
                           fitted->policy->scores(), rule);
  risk.tail = {};
  const Unseen unseen = AllowForUnseen(own.plain, risk);
  fitted->rare_events = !simulation.model.IsDeterministic() && unseen.any();
  fitted->rare_events_dominate =
      fitted->rare_events &&
      unseen.below >= simulation.control.start_value - Mean(own.plain);
  const bool controls =
      !fitted->rare_events && Variance(own.controlled) < Variance(own.plain);
  const SampleMean lead =
      controls ? SampleMean(own.controlled) - SampleMean(rival.controlled)
               : SampleMean(own.plain) - SampleMean(rival.plain);
  // The fit has the benefit of the doubt, unless it cannot have seen enough.
  const double needed = (fitted->rare_events ? 2 : -1) * lead.sampling_error();
  if (lead.value() <= needed + 1e-9 * simulation.model.reward_scale())
    fitted->policy = nullptr;
  if (!controls) fitted->control.reset();
  return absl::OkStatus();
}

struct FitSize {
  // In each round.
  int paths;
  // In each of the two pilot samples.
  int scenarios;
};

// The effort buys visits at their usual cost. But where a search finds no
// feasible choice, a knapsack may cost a thousand times that. A trial path
// shows how much that adds, and so how many visits the work limit allows.
absl::StatusOr<FitSize> PlanFit(const Simulation& pilot,
                                const MarkovPolicy& greedy,
                                const HorizonRule& rule, int periods,
                                const FitOptions& options) {
  const Model& model = pilot.model;
  const double fewest = std::max(kFewestVisits, 1.0 * kFewestPaths * periods);
  const auto scenarios = [&](double visits) {
    return static_cast<int>(
        std::max<double>(kFewestPaths, visits / rule.TypicalPeriods(model)));
  };
  double step_work = kKnapsacksInStep * pilot.knapsack.QuickWork() +
                     200.0 * model.num_copies();
  const auto check = [&](double visits) {
    return CheckWork(
        kRounds * visits * (step_work + FitWork(model)) +
            2 * scenarios(visits) * rule.TypicalPeriods(model) * step_work,
        options.work_limit, "greedy_policy");
  };
  double visits = std::max(
      fewest,
      std::min({options.effort * kVisits * (model.horizon() ? 2 : 1),
                std::min(options.effort * kMostFitWork, AffordableWork() / 4) /
                    (kRounds + 1) / (step_work + FitWork(model)),
                kMostFitNumbers / model.num_copies()}));
  WCDP_RETURN_IF_ERROR(check(visits));

  const Limits limits;
  WCDP_RETURN_IF_ERROR(ExploredPaths::Draw(pilot.transitions, greedy, 1,
                                           periods, pilot.stream.Child("trial"))
                           .status());
  step_work +=
      kKnapsacksInStep *
      std::max(0.0, limits.work() / periods - pilot.knapsack.MostQuickWork());
  WCDP_RETURN_IF_ERROR(check(fewest));
  while (!check(visits).ok()) visits = std::max(fewest, 0.9 * visits);
  return FitSize{static_cast<int>(visits / periods), scenarios(visits)};
}

}  // namespace

absl::StatusOr<FittedValue> FitValue(const Simulation& simulation,
                                     const SeparableValue& value,
                                     const MarkovPolicy& greedy,
                                     const FitOptions& options) {
  const Model& model = simulation.model;
  WCDP_ASSIGN_OR_RETURN(const bool safe,
                        simulation.knapsack.IsSurelyAlwaysFeasible());
  if (!safe)
    return absl::FailedPreconditionError(
        "needs a feasible action in every joint state, and some may have none");
  WCDP_RETURN_IF_ERROR(CheckSize(
      CountActions(model, /*with_copies=*/false) *
          simulation.control.constant.size() * QuadraticScores::kMostFactors,
      kMostFitNumbers, "loads over all periods", "greedy_policy"));
  const int periods = model.horizon().value_or(static_cast<int>(
      std::min<double>(std::ceil(3 * model.EffectivePeriods()), kLongestPath)));
  WCDP_RETURN_IF_ERROR(CheckSize(
      1.0 * kFewestPaths * periods * model.num_copies(), kMostFitNumbers,
      "states on the paths to fit", "greedy_policy"));
  const HorizonRule rule = HorizonRule::ForPolicy(model, options.horizon);
  const Simulation pilot = simulation.Pilot("fit");
  WCDP_ASSIGN_OR_RETURN(const FitSize size,
                        PlanFit(pilot, greedy, rule, periods, options));

  FittedValue fitted{ScaledLagrangian(model, value, simulation.control),
                     Congestion(model)};
  for (int round = 0; round < (options.rough ? 1 : kRounds); ++round) {
    WCDP_ASSIGN_OR_RETURN(
        const ExploredPaths sample,
        ExploredPaths::Draw(simulation.transitions,
                            round == 0 ? greedy : *fitted.policy, size.paths,
                            periods, pilot.stream.Child("round").Child(round)));
    WCDP_ASSIGN_OR_RETURN(
        fitted.congestion,
        FitCongestion(model, fitted.lagrangian, simulation.control, sample));
    fitted.policy = GreedyFor(simulation, fitted.lagrangian, fitted.congestion);
  }
  fitted.control = ControlOf(model, simulation.control, fitted.congestion);
  WCDP_RETURN_IF_ERROR(
      KeepWhatHelps(pilot, greedy, rule, size.scenarios, &fitted));
  return fitted;
}

}  // namespace wcdp
