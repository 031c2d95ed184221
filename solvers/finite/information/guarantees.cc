#include "solvers/finite/information/guarantees.h"

#include <algorithm>
#include <atomic>
#include <limits>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/monte_carlo.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/exact/exact.h"
#include "solvers/finite/knapsack/ranking.h"
#include "solvers/finite/mdp/priced_project.h"
#include "solvers/finite/policies/score_policy.h"
#include "solvers/finite/simulation/simulate.h"

namespace wcdp {
namespace {

// Shortfalls below this are rounding.
double Negligible(const Model& model) {
  return 1e-9 * model.reward_scale() * model.num_copies() *
         model.EffectivePeriods();
}

bool HasUsage(const Project& project, const Stage& stage, int state,
              double level) {
  for (const int a : project.Actions(state)) {
    const auto usage = stage.Usage(a);
    if (std::all_of(usage.begin(), usage.end(),
                    [level](double used) { return used == level; }))
      return true;
  }
  return false;
}

// Two cases in which a mixture of paths can be rounded to a feasible path: any
// project can idle under ceilings, or can be idle or busy under one budget.
bool MixturesCanBeRounded(const Model& model) {
  bool by_idling = true;
  bool by_ranking = IsRankable(model);
  for (const Constraint& constraint : model.constraints())
    by_idling = by_idling && !constraint.has_floor();
  for (const Project& project : model.projects()) {
    for (const Stage& stage : project.stages) {
      for (const double usage : stage.usage)
        by_idling = by_idling && usage >= 0;
      for (int x = 0; x < project.num_states(); ++x) {
        if (!HasUsage(project, stage, x, 0)) return false;
        by_ranking = by_ranking && HasUsage(project, stage, x,
                                            model.constraints()[0].largest);
      }
    }
  }
  return by_idling || by_ranking;
}

}  // namespace

Outcome GapGuarantee(const Model& model, const SeparablePenalty& penalty) {
  const double discount = model.discount();
  const int constraints = model.num_constraints();
  const std::vector<double> weights =
      StageWeights(model, model.horizon().value_or(1));
  double largest = 0;
  for (int n = 0; n < penalty.residuals.owners(); ++n) {
    double sum = 0;
    for (int t = 0; t < model.horizon().value_or(penalty.residuals.stages(n));
         ++t) {
      const auto residuals = penalty.residuals.Row(n, Node(t));
      const auto [low, high] =
          std::minmax_element(residuals.begin(), residuals.end());
      sum = model.horizon() ? sum + weights[t] * (*high - *low)
                            : std::max(sum, *high - *low);
    }
    largest = std::max(largest, sum);
  }
  const double factor = model.horizon()
                            ? 1.0 + constraints * *model.horizon()
                            : ((constraints - 1) * discount + constraints + 1) /
                                  ((1 - discount) * (1 - discount));
  return {SampleMean(factor * largest), CONVERGED,
          MixturesCanBeRounded(model) ? ""
                                      : "holds only under the paper's "
                                        "Assumption 3, which was not verified"};
}

absl::StatusOr<Outcome> CheckLagrangianTightness(
    const Model& model, const SeparablePenalty& lagrangian, double work_limit) {
  const Group whole = Group::Whole(model);
  WCDP_RETURN_IF_ERROR(CheckJointStates(model, whole, "a smaller problem"));
  WCDP_RETURN_IF_ERROR(CheckWork(
      100 * CountJointActions(model, whole) * lagrangian.constant.size(),
      work_limit, "a smaller problem"));
  JointSpace space(model, whole);
  const JointResidual residual = SeparableResidual(model, lagrangian);
  double shortfall = 0;
  for (const Node node : model.Nodes(lagrangian.constant.size())) {
    space.SetNode(node);
    for (int state = 0; state < space.size(); ++state) {
      double least = std::numeric_limits<double>::max();
      space.ForEachFeasibleAction(state, [&](absl::Span<const int> actions) {
        least = std::min(least, -lagrangian.constant[node] -
                                    residual(space, node, state, actions));
      });
      if (least == std::numeric_limits<double>::max()) {
        return absl::FailedPreconditionError(
            "Lemma 2 assumes a feasible action in every joint state");
      }
      shortfall = std::max(shortfall, least);
    }
  }
  if (shortfall <= Negligible(model))
    return Outcome{SampleMean(0), CONVERGED, "Lemma 2's condition holds"};
  return Outcome{SampleMean(shortfall), CONVERGED, "Lemma 2's condition fails"};
}

absl::StatusOr<Outcome> CheckInformationTightness(
    const Simulation& simulation, const SeparablePenalty& penalty,
    const RelaxationOptions& options) {
  const Model& model = simulation.model;
  const SampleOptions& sample = options.evaluation.sample;
  // The theorem is about the random horizon, uncut.
  const HorizonRule rule = HorizonRule::ForBound(model, {.tail_weight = 1});
  WCDP_ASSIGN_OR_RETURN(
      const Decomposition parts,
      Decomposition::Create(model, penalty, Group::Whole(model).constraints,
                            rule, /*pack=*/false));
  WCDP_RETURN_IF_ERROR(
      CheckWork(150 * parts.group_arcs * rule.TypicalPeriods(model) *
                    sample.Capped(sample.bound_scenarios),
                options.evaluation.work_limit, "a smaller problem"));
  const ScorePolicy greedy(model, simulation.knapsack, penalty.residuals,
                           penalty.multipliers);
  const auto solver = PriceSolver::Create(options.inner, greedy);
  const double negligible = Negligible(model);
  std::atomic<int> failures = 0;
  WCDP_ASSIGN_OR_RETURN(
      Outcome outcome,
      SampleBound(sample, [&](int i) -> absl::StatusOr<double> {
        const Scenario scenario = simulation.Draw(rule, i);
        InnerProblem inner(parts, scenario);
        WCDP_ASSIGN_OR_RETURN(const double best, solver->Solve(inner));
        WCDP_ASSIGN_OR_RETURN(const double own,
                              Simulate(model, greedy, penalty, scenario));
        if (best - own <= negligible) return 0.0;
        ++failures;
        return best - own;
      }));
  outcome.note = failures == 0
                     ? "Theorem 4's condition holds on every scenario drawn"
                     : absl::StrCat("Theorem 4's condition fails on ",
                                    failures.load(), " scenarios");
  return outcome;
}

}  // namespace wcdp
