#include "solvers/finite/policies/fitted/fitted_value.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/policies/fitted/explored_paths.h"
#include "solvers/finite/policies/fitted/least_squares.h"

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

// Copies over a hopeless action the loads of its replacement,
// so that it is never taken, and ranks it lower. An error bar then need not
// allow for its loss.
void BarHopeless(const Model& model, const ScaledLagrangian& lagrangian, int n,
                 Node node, QuadraticScores* rule, ActionTables* ranks) {
  const absl::Span<double> scores = rule->scores.Row(n, node);
  double* const loads = rule->loads.Row(n, node).data();
  const int factors = rule->factors();
  for (const auto [a, better] : lagrangian.HopelessActions(model, n, node)) {
    scores[a] =
        std::min(scores[a], scores[better] - ScaledLagrangian::kHopeless);
    std::copy_n(loads + better * factors, factors, loads + a * factors);
    ranks->Row(n, node)[a] = -1;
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
                                           periods, /*strays=*/true,
                                           pilot.stream.Child("trial"))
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
  WCDP_RETURN_IF_ERROR(CheckAlwaysFeasible(simulation.knapsack));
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
                            periods, /*strays=*/true,
                            pilot.stream.Child("round").Child(round)));
    WCDP_ASSIGN_OR_RETURN(
        fitted.congestion,
        FitCongestion(model, fitted.lagrangian, simulation.control, sample));
    fitted.policy = GreedyFor(simulation, fitted.lagrangian, fitted.congestion);
  }
  WCDP_ASSIGN_OR_RETURN(
      fitted.trial,
      TryOut(pilot, *fitted.policy,
             ControlOf(model, simulation.control, fitted.congestion), greedy,
             rule, size.scenarios));
  return fitted;
}

}  // namespace wcdp
