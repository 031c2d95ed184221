#include "solvers/finite/information/information_relaxation.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/monte_carlo.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/exact.h"
#include "solvers/finite/information/adapted_penalty.h"
#include "solvers/finite/policies/simulate.h"

namespace wcdp {
namespace {

constexpr double kMostPeriods = 1e7;
constexpr double kMostLpArcs = 1e6;
// An adapted penalty stores some 25 bytes for each action, unit and period.
constexpr double kMostAdaptedArcs = 1e7;

Sampler PolicySampler(const Simulation& simulation, const Policy& policy,
                      const Settings& settings) {
  const HorizonRule rule = HorizonRule::ForPolicy(simulation.model, settings);
  return {MostTogether(simulation.model), [&, rule](int first, int count) {
            std::vector<Scenario> scenarios;
            scenarios.reserve(count);
            for (int i = first; i < first + count; ++i)
              scenarios.push_back(simulation.Draw(rule, i));
            auto sums = SimulateTogether(simulation.model, policy,
                                         simulation.lagrangian, scenarios);
            for (absl::StatusOr<double>& sum : sums) {
              if (sum.ok()) *sum += simulation.lagrangian.start_value;
            }
            return sums;
          }};
}

// With V as the control variate where it is known, and otherwise as above.
Sampler PrecisePolicySampler(const Simulation& simulation, const Policy& policy,
                             const Settings& settings) {
  if (simulation.exact == nullptr)
    return PolicySampler(simulation, policy, settings);
  const Model& model = simulation.model;
  return [&, rule = HorizonRule::ForPolicy(model, settings),
          space = JointSpace(model, Group::Whole(model))](
             int i) -> absl::StatusOr<double> {
    const auto residual = [&](int period, absl::Span<const int> states,
                              absl::Span<const int> actions) {
      return simulation.exact->Residual(model, space, period,
                                        space.Number(states), actions);
    };
    WCDP_ASSIGN_OR_RETURN(const double sum, Simulate(model, policy, residual,
                                                     simulation.Draw(rule, i)));
    if (std::isinf(sum))
      return absl::FailedPreconditionError(
          "the policy risks a state in which the constraints cannot be met");
    return simulation.exact->start_value + sum;
  };
}

absl::Status CheckPolicyFits(const Model& model, const Settings& settings) {
  const HorizonRule rule = HorizonRule::ForPolicy(model, settings);
  WCDP_RETURN_IF_ERROR(CheckSize(rule.LongPeriods(model), kMostPeriods,
                                 "periods in one scenario", "lagrangian"));
  return CheckWork(50.0 * PolicyScenarios(settings) *
                       rule.TypicalPeriods(model) * model.num_units(),
                   settings, "fewer scenarios, or lagrangian");
}

absl::Status CheckFits(const Decomposition& parts, const HorizonRule& rule,
                       const Settings& settings) {
  const double periods = rule.TypicalPeriods(parts.model);
  const double steps = parts.priced.empty() ? 1
                                            : std::min(settings.iterations(),
                                                       2 * settings.patience());
  double work = periods * (parts.packed_arcs * (20 + steps) +
                           parts.group_arcs * (150 + 10 * steps));
  if (!parts.priced.empty() && settings.inner_solver() == Settings::INNER_LP) {
    WCDP_RETURN_IF_ERROR(CheckSize(parts.group_arcs * periods, kMostLpArcs,
                                   "columns in one inner LP",
                                   "inner_solver: SUBGRADIENT"));
    work += 5 * std::pow(parts.group_arcs * periods, 2);
  }
  return CheckWork(work * settings.scenarios(), settings,
                   parts.priced.empty()
                       ? "information_practical, or fewer scenarios"
                       : "fewer scenarios, or lagrangian");
}

// A scenario without a feasible path shows that every policy fails there.
absl::StatusOr<double> CheckFinite(const Model& model, double value) {
  if (std::isinf(value))
    return CannotBeMet(model, "in every period, even with the future known");
  return value;
}

// The bound on each scenario, with the penalty adapted at some strength.
class Relaxation {
 public:
  Relaxation(const Simulation& simulation, const Decomposition& parts,
             const HorizonRule& rule, Settings settings)
      : simulation_(simulation),
        parts_(parts),
        rule_(rule),
        settings_(std::move(settings)) {}

  Sampler At(double strength, const RandomStream& stream) const {
    return [this, strength, stream](int i) -> absl::StatusOr<double> {
      WCDP_ASSIGN_OR_RETURN(const double inner,
                            Inner(strength, Scenario(simulation_.coupling,
                                                     rule_, stream.Child(i))));
      return parts_.penalty.start_value + inner;
    };
  }

  // Many copies of a project tie at the starting prices, and a quick search
  // cannot leave so sharp a corner. Raises the patience while that pays.
  absl::Status FitPatience(const RandomStream& pilot) {
    constexpr int kMostPatience = 480;
    constexpr double kWorthwhileShare = 0.02;
    Settings sampling;
    sampling.set_scenarios(2);
    const auto improvement = [&]() -> absl::StatusOr<double> {
      WCDP_ASSIGN_OR_RETURN(const Outcome outcome,
                            SampleBound(sampling, At(0, pilot)));
      return parts_.penalty.start_value - outcome.estimate.value();
    };
    WCDP_ASSIGN_OR_RETURN(double best, improvement());
    int chosen = settings_.patience();
    while (settings_.patience() < kMostPatience) {
      settings_.set_patience(4 * settings_.patience());
      WCDP_ASSIGN_OR_RETURN(const double patient, improvement());
      const double rounding = 1e-9 * std::abs(parts_.penalty.start_value);
      if (patient - best > kWorthwhileShare * patient + rounding) {
        best = patient;
        chosen = settings_.patience();
      } else if (best > rounding) {
        break;
      }
    }
    settings_.set_patience(chosen);
    return absl::OkStatus();
  }

 private:
  absl::StatusOr<double> Inner(double strength,
                               const Scenario& scenario) const {
    if (strength == 0)
      return InnerValue(simulation_, parts_, scenario, settings_);
    WCDP_ASSIGN_OR_RETURN(
        const Penalty adapted,
        AdaptPenalty(parts_.model, parts_.penalty, simulation_.knapsack,
                     simulation_.greedy, scenario, strength));
    return InnerValue(simulation_, parts_.With(adapted), scenario, settings_);
  }

  const Simulation& simulation_;
  const Decomposition& parts_;
  const HorizonRule& rule_;
  Settings settings_;
};

// Why the penalty cannot be adapted, or nothing if it can.
absl::StatusOr<std::string> ObstacleToAdapting(const Simulation& simulation,
                                               const HorizonRule& rule) {
  const Model& model = simulation.model;
  if (!simulation.knapsack.can_complete())
    return "the usages lie on no small grid";
  if (CountActions(model, /*with_copies=*/true) * rule.LongPeriods(model) >
      kMostAdaptedArcs) {
    return "a scenario is too large";
  }
  WCDP_ASSIGN_OR_RETURN(const bool safe,
                        simulation.knapsack.IsSurelyAlwaysFeasible());
  return safe ? "" : "the greedy policy might find no feasible action";
}

}  // namespace

absl::StatusOr<Outcome> EvaluatePolicy(const Simulation& simulation,
                                       const Policy& policy,
                                       const Settings& settings) {
  WCDP_RETURN_IF_ERROR(CheckPolicyFits(simulation.model, settings));
  WCDP_ASSIGN_OR_RETURN(
      Outcome outcome,
      SamplePolicy(settings,
                   PrecisePolicySampler(simulation, policy, settings)));
  WCDP_ASSIGN_OR_RETURN(const bool safe,
                        simulation.knapsack.IsSurelyAlwaysFeasible());
  if (!safe)
    outcome.note =
        "met the constraints in every simulated period; some joint states may "
        "have no feasible action";
  return outcome;
}

absl::StatusOr<double> InnerValue(const Simulation& simulation,
                                  const Decomposition& decomposition,
                                  const Scenario& scenario,
                                  const Settings& settings) {
  const Model& model = simulation.model;
  InnerProblem inner(decomposition, scenario);
  if (inner.size() == 0) return CheckFinite(model, inner.Evaluate({}));
  if (settings.inner_solver() == Settings::INNER_LP) {
    const auto solution = inner.SolveLp();
    if (absl::IsFailedPrecondition(solution.status()))
      return CheckFinite(model, -HUGE_VAL);
    WCDP_RETURN_IF_ERROR(solution.status());
    return inner.Evaluate(solution->prices);
  }
  const auto path =
      Simulate(model, simulation.greedy, decomposition.penalty, scenario);

  // No prices can bring the value below that of a feasible path.
  SubgradientOptions options{settings.iterations(), settings.patience()};
  if (path.ok()) {
    options.floor = *path;
  } else {
    WCDP_RETURN_IF_ERROR(
        CheckFinite(model, inner.Evaluate(inner.start())).status());
    options.first_step = RewardScale(model);
  }
  return inner.Evaluate(Minimize(inner, inner.start(), options).point);
}

absl::StatusOr<Outcome> RelaxInformation(const Simulation& simulation,
                                         const Penalty& penalty,
                                         const std::vector<int>& kept,
                                         const Settings& settings) {
  const Model& model = simulation.model;
  const HorizonRule rule = HorizonRule::ForBound(model, settings);
  if (rule.truncation && !penalty.supersolution) {
    return BadInput("truncation is valid only for a supersolution, which the ",
                    Settings::Penalty_Name(settings.penalty()),
                    " penalty is not on this problem");
  }
  WCDP_ASSIGN_OR_RETURN(
      const Decomposition parts,
      Decomposition::Create(model, penalty, kept, rule,
                            settings.inner_solver() == Settings::SUBGRADIENT));
  WCDP_RETURN_IF_ERROR(CheckFits(parts, rule, settings));
  Relaxation relaxation(simulation, parts, rule, settings);
  const RandomStream pilot = simulation.stream.Child("pilot");
  if (settings.penalty() == Settings::FITTED && !settings.has_patience() &&
      !parts.priced.empty() &&
      settings.inner_solver() == Settings::SUBGRADIENT) {
    WCDP_RETURN_IF_ERROR(relaxation.FitPatience(pilot));
  }

  double strength = 0;
  std::string note;
  if (settings.penalty() == Settings::ADAPTED ||
      settings.penalty() == Settings::FITTED) {
    WCDP_ASSIGN_OR_RETURN(const std::string obstacle,
                          ObstacleToAdapting(simulation, rule));
    if (!obstacle.empty()) {
      note = "the penalty was not adapted: " + obstacle;
    } else {
      WCDP_ASSIGN_OR_RETURN(
          strength,
          ChooseStrength(settings, /*maximizes=*/true, [&](double trial) {
            return relaxation.At(trial, pilot);
          }));
    }
  }
  // The control only helps a bound that has the policy's penalty and horizon.
  Control control;
  if (settings.policy_control() && &penalty == &simulation.lagrangian &&
      rule.discounted == HorizonRule::ForPolicy(model, settings).discounted) {
    WCDP_RETURN_IF_ERROR(CheckPolicyFits(model, settings));
    WCDP_ASSIGN_OR_RETURN(const bool safe,
                          simulation.knapsack.IsSurelyAlwaysFeasible());
    if (safe)
      control = {PolicySampler(simulation, simulation.greedy, settings),
                 PrecisePolicySampler(simulation, simulation.greedy, settings)};
  }
  WCDP_ASSIGN_OR_RETURN(
      Outcome outcome,
      SampleBound(settings, relaxation.At(strength, simulation.stream),
                  control));
  outcome.note = note;
  return outcome;
}

absl::StatusOr<Outcome> RelaxInformationWithOptimalPenalty(
    const Simulation& simulation, const Settings& settings) {
  const Model& model = simulation.model;
  const HorizonRule rule = HorizonRule::ForBound(model, settings);
  const Group whole = Group::Whole(model);
  WCDP_RETURN_IF_ERROR(CheckJointStates(model, whole, "information_practical"));
  const double arcs = CountJointActions(model, whole);
  WCDP_RETURN_IF_ERROR(CheckSize(arcs * rule.LongPeriods(model),
                                 PathGraph::kMostArcs, "arcs in one scenario",
                                 "information_practical"));
  WCDP_RETURN_IF_ERROR(
      CheckWork(arcs * rule.TypicalPeriods(model) * settings.scenarios() *
                    (150 + CountJointStates(model, whole)),
                settings, "exact, or another penalty"));
  WCDP_ASSIGN_OR_RETURN(
      const ExactValue exact,
      SolveExactly(model, settings, /*keep_all_periods=*/true));
  const JointResidual residual = [&](const JointSpace& space, int period,
                                     int state, absl::Span<const int> actions) {
    return exact.Residual(model, space, period, state, actions);
  };
  return SampleBound(settings, [&](int i) {
    const Scenario scenario = simulation.Draw(rule, i);
    return exact.start_value + PathGraph(model, whole, {}, residual, scenario)
                                   .BestPath(scenario, {}, {});
  });
}

}  // namespace wcdp
