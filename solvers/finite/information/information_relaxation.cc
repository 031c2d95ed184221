#include "solvers/finite/information/information_relaxation.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/monte_carlo.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/exact.h"
#include "solvers/finite/information/adapted_penalty.h"
#include "solvers/finite/simulation/regret.h"
#include "solvers/finite/simulation/simulate.h"

namespace wcdp {
namespace {

constexpr double kMostLpArcs = 1e6;
// An adapted penalty stores some 25 bytes for each action, copy and period.
constexpr double kMostAdaptedArcs = 1e7;

constexpr int kPatiencePilots = 2;
// Under a work target, searches are kept short enough for this many scenarios.
constexpr double kFewestScenarios = 12;

// Roughly the operations for one scenario, whose search takes this many steps.
double ScenarioWork(const Decomposition& parts, const HorizonRule& rule,
                    double steps) {
  return rule.TypicalPeriods(parts.model) *
         (parts.packed_arcs * (20 + steps) +
          parts.group_arcs * (150 + 10 * steps));
}

int TypicalSteps(const Decomposition& parts, const Settings& settings) {
  return parts.priced.empty()
             ? 1
             : std::min(settings.iterations(), 2 * settings.patience());
}

absl::Status CheckFits(const Decomposition& parts, const HorizonRule& rule,
                       const Settings& settings) {
  const double periods = rule.TypicalPeriods(parts.model);
  double work = ScenarioWork(parts, rule, TypicalSteps(parts, settings));
  if (!parts.priced.empty() && settings.inner_solver() == Settings::INNER_LP) {
    WCDP_RETURN_IF_ERROR(CheckSize(parts.group_arcs * periods, kMostLpArcs,
                                   "columns in one inner LP",
                                   "inner_solver: SUBGRADIENT"));
    work += 5 * std::pow(parts.group_arcs * periods, 2);
  }
  return CheckWork(
      work * SureScenarios(settings, BoundScenarios(settings)), settings,
      parts.priced.empty() ? "information_practical, or fewer scenarios"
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
        settings_(std::move(settings)),
        target_(settings_.has_work_target() ? settings_.work_target()
                                            : HUGE_VAL),
        scenario_work_(
            ScenarioWork(parts, rule, TypicalSteps(parts, settings_))) {
    const double step_work =
        ScenarioWork(parts, rule, 1) - ScenarioWork(parts, rule, 0);
    const double affordable = std::max<double>(
        TypicalSteps(parts, settings_), target_ / kFewestScenarios / step_work);
    settings_.set_iterations(
        static_cast<int>(std::min<double>(settings_.iterations(), affordable)));
  }

  int iterations() const { return settings_.iterations(); }

  Sampler At(double strength, const RandomStream& stream,
             SearchLog* log = nullptr) const {
    return [this, strength, stream, log](int i) -> absl::StatusOr<double> {
      WCDP_ASSIGN_OR_RETURN(
          const double inner,
          Inner(strength,
                Scenario(simulation_.transitions, rule_, stream.Child(i)),
                log));
      return parts_.penalty.start_value + inner;
    };
  }

  // Many copies of a project tie at the starting prices, and a quick search
  // cannot leave so sharp a corner. Raises the patience while that pays.
  absl::Status FitPatience(const RandomStream& pilot) {
    constexpr int kMostPatience = 480;
    constexpr double kWorthwhileShare = 0.02;
    const Limits limits(kPilotTimeShare * SecondsLeft());
    const double rounding = 1e-9 * std::abs(parts_.penalty.start_value);
    int chosen = settings_.patience();
    std::optional<double> best;
    for (double next_work = scenario_work_;
         kFewestScenarios * next_work <= target_ &&
         settings_.patience() <= kMostPatience;
         settings_.set_patience(4 * settings_.patience())) {
      const double before = limits.work();
      std::vector<double> samples;
      const absl::Status status =
          At(0, pilot).Extend(kPatiencePilots, &samples);
      if (TimeIsUp()) break;
      WCDP_RETURN_IF_ERROR(status);
      const double work = (limits.work() - before) / kPatiencePilots;
      const double gain = parts_.penalty.start_value - Mean(samples);
      if (!best || gain - *best > kWorthwhileShare * gain + rounding) {
        best = gain;
        chosen = settings_.patience();
        scenario_work_ = work;
      } else if (*best > rounding) {
        break;
      }
      next_work = 3 * work;
    }
    settings_.set_patience(chosen);
    return absl::OkStatus();
  }

  // How many scenarios each of the three strengths can be tried on. An adapted
  // scenario costs about two plain ones.
  int StrengthPilots() const {
    return static_cast<int>(
        std::min<double>(kPilotScenarios, target_ / 3 / (5 * scenario_work_)));
  }

 private:
  absl::StatusOr<double> Inner(double strength, const Scenario& scenario,
                               SearchLog* log) const {
    if (strength == 0)
      return InnerValue(simulation_, parts_, scenario, settings_, log);
    WCDP_ASSIGN_OR_RETURN(
        const Penalty adapted,
        AdaptPenalty(parts_.model, parts_.penalty, simulation_.knapsack,
                     simulation_.greedy, scenario, strength));
    return InnerValue(simulation_, parts_.With(adapted), scenario, settings_,
                      log);
  }

  const Simulation& simulation_;
  const Decomposition& parts_;
  const HorizonRule& rule_;
  Settings settings_;
  const double target_;
  // Estimated at first, and counted once a pilot has run.
  double scenario_work_;
};

// The adapted terms have mean 0 only if the rare events in them are counted. A
// sample that misses those would make the bound look tighter than it is.
absl::StatusOr<bool> HasRareEvents(const Simulation& simulation,
                                   const Settings& settings, const Risk& risk,
                                   int scenarios) {
  Simulation pilot = simulation;
  pilot.stream = simulation.stream.Child("pilot");
  const Limits limits(kPilotTimeShare * SecondsLeft());
  std::vector<double> samples;
  WCDP_RETURN_IF_ERROR(
      PolicySampler(pilot, pilot.greedy, settings)
          .Extend(std::min(scenarios, PolicyScenarios(settings)), &samples));
  return AllowForUnseen(samples, risk).any();
}

// Why the penalty cannot be adapted, or nothing if it can.
absl::StatusOr<std::string> ObstacleToAdapting(const Simulation& simulation,
                                               const HorizonRule& rule,
                                               const Settings& settings,
                                               const Risk& risk, int pilots) {
  const Model& model = simulation.model;
  if (!simulation.knapsack.can_complete())
    return "the usages lie on no small grid";
  if (CountActions(model, /*with_copies=*/true) * rule.LongPeriods(model) >
      kMostAdaptedArcs) {
    return "a scenario is too large";
  }
  WCDP_ASSIGN_OR_RETURN(const bool safe,
                        simulation.knapsack.IsSurelyAlwaysFeasible());
  if (!safe) return "the greedy policy might find no feasible action";
  if (settings.penalty() == Settings::ADAPTED) return "";
  if (pilots < 2) return "work_target leaves no room to fit it";
  const absl::StatusOr<bool> rare =
      HasRareEvents(simulation, settings, risk, 4 * pilots);
  if (absl::IsDeadlineExceeded(rare.status()))
    return "the time limit leaves no room to fit it";
  WCDP_RETURN_IF_ERROR(rare.status());
  return *rare ? "it would hang on rare events" : "";
}

// A supersolution's samples never exceed its own bound, and an unseen loss only
// leaves their mean on the safe side. Other penalties can also hide a gain.
Risk RiskOfBound(Risk risk, const Penalty& penalty, bool adapted) {
  if (penalty.supersolution && !adapted) {
    risk.ceiling = penalty.start_value;
  } else {
    risk.gain = risk.loss;
  }
  return risk;
}

}  // namespace

absl::StatusOr<double> InnerValue(const Simulation& simulation,
                                  const Decomposition& decomposition,
                                  const Scenario& scenario,
                                  const Settings& settings, SearchLog* log) {
  const Model& model = simulation.model;
  InnerProblem inner(decomposition, scenario);
  WCDP_RETURN_IF_ERROR(CheckOverdue());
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
  options.negligible = 1e-11 * model.reward_scale() * model.EffectivePeriods();
  WCDP_RETURN_IF_ERROR(CheckOverdue());
  if (path.ok()) {
    options.floor = *path;
  } else {
    WCDP_RETURN_IF_ERROR(
        CheckFinite(model, inner.Evaluate(inner.start())).status());
    options.first_step = model.reward_scale();
  }
  const SubgradientResult best = Minimize(inner, inner.start(), options);
  if (log != nullptr) log->Record(best.stop_reason);
  return inner.Evaluate(best.point);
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
  const Risk risk = RiskOfRegret(model, penalty, &penalty.residuals, rule);
  if (settings.penalty() == Settings::ADAPTED ||
      settings.penalty() == Settings::FITTED) {
    WCDP_ASSIGN_OR_RETURN(const std::string obstacle,
                          ObstacleToAdapting(simulation, rule, settings, risk,
                                             relaxation.StrengthPilots()));
    if (!obstacle.empty()) {
      note = "the penalty was not adapted: " + obstacle;
    } else {
      WCDP_ASSIGN_OR_RETURN(strength, ChooseStrength(
                                          settings, /*maximizes=*/true,
                                          [&](double trial) {
                                            return relaxation.At(trial, pilot);
                                          },
                                          relaxation.StrengthPilots()));
    }
  }
  // The control only helps a bound that has the policy's penalty and horizon.
  Sampler control;
  if (settings.policy_control() && &penalty == &simulation.lagrangian &&
      rule.discounted == HorizonRule::ForPolicy(model, settings).discounted) {
    WCDP_RETURN_IF_ERROR(CheckPolicyFits(simulation, settings));
    WCDP_ASSIGN_OR_RETURN(const bool safe,
                          simulation.knapsack.IsSurelyAlwaysFeasible());
    if (safe) control = PolicySampler(simulation, simulation.greedy, settings);
  }
  SearchLog log;
  WCDP_ASSIGN_OR_RETURN(
      Outcome outcome,
      SampleBound(settings, relaxation.At(strength, simulation.stream, &log),
                  RiskOfBound(risk, penalty, strength > 0), control));
  outcome.estimate = outcome.estimate + SampleMean(penalty.rounding);
  log.AddNote(relaxation.iterations(), &outcome);
  outcome.AddNote(note);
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
      CheckWork(arcs * rule.TypicalPeriods(model) *
                    SureScenarios(settings, BoundScenarios(settings)) *
                    (150 + CountJointStates(model, whole)),
                settings, "exact, or another penalty"));
  WCDP_ASSIGN_OR_RETURN(
      const ExactValue exact,
      SolveExactly(model, settings, /*keep_all_periods=*/true));
  const JointResidual residual = [&](const JointSpace& space, int period,
                                     int state, absl::Span<const int> actions) {
    return exact.Residual(model, space, period, state, actions);
  };
  return SampleBound(settings, [&](int i) -> absl::StatusOr<double> {
    const Scenario scenario = simulation.Draw(rule, i);
    PathGraph graph(model, whole, {}, residual, scenario);
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    return exact.start_value + graph.BestPath(scenario, {}, {});
  });
}

}  // namespace wcdp
