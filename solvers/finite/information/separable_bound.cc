#include "solvers/finite/information/separable_bound.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/monte_carlo.h"
#include "solvers/common/parallel.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/exact/exact.h"
#include "solvers/finite/information/penalty/adapted_penalty.h"
#include "solvers/finite/information/relaxation.h"
#include "solvers/finite/simulation/regret.h"

namespace wcdp {
namespace {

// An adapted penalty stores some 25 bytes for each action, copy and period.
constexpr double kMostAdaptedArcs = 1e7;

// For the scenarios that are solved at once, unless they are only two.
constexpr double kScenariosBytes = 1.5e9;

constexpr int kPatiencePilots = 2;
// Under a work target, searches are kept short enough for this many scenarios.
constexpr double kFewestScenarios = 12;

// The relaxation at any strength of adaptation, with searches that fit the
// work.
class TunedSearch {
 public:
  TunedSearch(const GuidedSimulation& simulation, const Decomposition& parts,
              const HorizonRule& rule, const RelaxationOptions& options)
      : simulation_(simulation),
        parts_(parts),
        rule_(rule),
        inner_(options.inner),
        target_(options.evaluation.sample.work_target.value_or(HUGE_VAL)),
        scenario_work_(SearchWork(parts, rule, TypicalSteps(parts, inner_))) {
    const double step_work =
        SearchWork(parts, rule, 1) - SearchWork(parts, rule, 0);
    const double affordable = std::max<double>(
        TypicalSteps(parts, inner_), target_ / kFewestScenarios / step_work);
    inner_.iterations =
        static_cast<int>(std::min<double>(inner_.iterations, affordable));
  }

  const InnerOptions& inner() const { return inner_; }
  void set_inner(const InnerOptions& inner) { inner_ = inner; }

  Sampler At(double strength, const Simulation& scenarios,
             SearchLog* log = nullptr) {
    const auto& penalty = penalties_.emplace_back(parts_, simulation_.knapsack,
                                                  simulation_.greedy, strength);
    // Adapting leaves the greedy path's value as it was.
    const auto& solver = solvers_.emplace_back(PriceSolver::Create(
        inner_, simulation_.greedy,
        simulation_.PathsOf(simulation_.greedy, parts_.penalty), log));
    return RelaxationSampler(scenarios, rule_, penalty, *solver);
  }

  // Many copies of a project tie at the starting prices, and a quick search
  // cannot leave so sharp a corner. Raises the patience while that pays.
  absl::Status FitPatience(const Simulation& pilot) {
    constexpr int kMostPatience = 480;
    constexpr double kWorthwhileShare = 0.02;
    const Limits limits(kPilotTimeShare * SecondsLeft());
    const double rounding = 1e-9 * std::abs(parts_.penalty.start_value);
    int chosen = inner_.patience;
    std::optional<double> best;
    for (double next_work = scenario_work_;
         kFewestScenarios * next_work <= target_ &&
         inner_.patience <= kMostPatience;
         inner_.patience *= 4) {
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
        chosen = inner_.patience;
        scenario_work_ = work;
      } else if (*best > rounding) {
        break;
      }
      next_work = 3 * work;
    }
    inner_.patience = chosen;
    return absl::OkStatus();
  }

  // How many scenarios each of the three strengths can be tried on. An adapted
  // scenario costs about two plain ones.
  int StrengthPilots() const {
    return static_cast<int>(
        std::min<double>(kPilotScenarios, target_ / 3 / (5 * scenario_work_)));
  }

 private:
  const GuidedSimulation& simulation_;
  const Decomposition& parts_;
  const HorizonRule& rule_;
  InnerOptions inner_;
  const double target_;
  // Estimated at first, and counted once a pilot has run.
  double scenario_work_;
  // Of the samplers that were handed out.
  std::deque<AdaptedPenalty> penalties_;
  std::vector<std::unique_ptr<PriceSolver>> solvers_;
};

// The adapted terms have mean 0 only if the rare events in them are counted. A
// sample that misses those would make the bound look tighter than it is.
absl::StatusOr<bool> HasRareEvents(const GuidedSimulation& simulation,
                                   const EvaluationOptions& options, Risk risk,
                                   int scenarios) {
  // A long tail is no event that the adapted terms hang on.
  risk.tail = {};
  const Simulation pilot = simulation.Pilot();
  const Limits limits(kPilotTimeShare * SecondsLeft());
  std::vector<double> samples;
  WCDP_RETURN_IF_ERROR(
      PolicySampler(pilot, simulation.greedy, options.horizon)
          .Extend(options.sample.Capped(
                      std::min(scenarios, options.sample.policy_scenarios)),
                  &samples));
  return AllowForUnseen(samples, risk).any();
}

// Why the penalty cannot be adapted, or nothing if it can.
absl::StatusOr<std::string> ObstacleToAdapting(
    const GuidedSimulation& simulation, const HorizonRule& rule,
    const RelaxationOptions& options, const Risk& risk, int pilots) {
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
  if (options.penalty.strength) return "";
  if (pilots < 2) return "work_target leaves no room to fit it";
  const absl::StatusOr<bool> rare =
      HasRareEvents(simulation, options.evaluation, risk, 4 * pilots);
  if (absl::IsDeadlineExceeded(rare.status()))
    return "the time limit leaves no room to fit it";
  WCDP_RETURN_IF_ERROR(rare.status());
  return *rare ? "it would hang on rare events" : "";
}

// A supersolution's samples never exceed its own bound, and an unseen loss only
// leaves their mean on the safe side. Other penalties can also hide a gain.
Risk RiskOfBound(Risk risk, const SeparablePenalty& penalty, bool adapted) {
  if (penalty.supersolution) {
    risk.tail = {};
    risk.rare_moves.level = penalty.start_value;
  } else {
    // The tail's length makes scenarios differ though nothing has happened.
    risk.everyday_counts = true;
  }
  if (penalty.supersolution && !adapted) {
    risk.ceiling = penalty.start_value;
  } else {
    risk.gain = risk.loss;
  }
  return risk;
}

// What pilots decide.
struct Tuning {
  InnerOptions inner;
  double strength = 0;
  std::string note;
  Risk risk;
  SearchLog log;
};

absl::StatusOr<std::shared_ptr<Tuning>> Tune(const GuidedSimulation& simulation,
                                             const Decomposition& parts,
                                             const HorizonRule& rule,
                                             const RelaxationOptions& options,
                                             TunedSearch& search) {
  const SeparablePenalty& penalty = parts.penalty;
  const Simulation pilot = simulation.Pilot();
  if (options.fit_patience && !parts.priced.empty())
    WCDP_RETURN_IF_ERROR(search.FitPatience(pilot));
  auto tuning = std::make_shared<Tuning>();
  tuning->inner = search.inner();
  // Only a supersolution's residuals tell which actions foresight has no use
  // for.
  tuning->risk =
      RiskOfRegret(simulation.model, penalty,
                   penalty.supersolution ? &penalty.residuals : nullptr, rule);
  if (!options.penalty.adapted) return tuning;
  WCDP_ASSIGN_OR_RETURN(
      const std::string obstacle,
      ObstacleToAdapting(simulation, rule, options, tuning->risk,
                         search.StrengthPilots()));
  if (!obstacle.empty()) {
    tuning->note = "the penalty was not adapted: " + obstacle;
  } else if (options.penalty.strength) {
    tuning->strength = *options.penalty.strength;
  } else {
    WCDP_ASSIGN_OR_RETURN(
        tuning->strength,
        FitStrength(/*maximizes=*/true,
                    [&](double trial) { return search.At(trial, pilot); },
                    options.evaluation.sample.Capped(search.StrengthPilots())));
  }
  return tuning;
}

absl::StatusOr<Outcome> FitAndSample(const GuidedSimulation& simulation,
                                     const Decomposition& parts,
                                     const HorizonRule& rule,
                                     const RelaxationOptions& options) {
  const SeparablePenalty& penalty = parts.penalty;
  const SampleOptions& sample = options.evaluation.sample;
  TunedSearch search(simulation, parts, rule, options);
  WCDP_ASSIGN_OR_RETURN(const auto tuning,
                        sample.Once<std::shared_ptr<Tuning>>([&] {
                          return Tune(simulation, parts, rule, options, search);
                        }));
  auto& [inner, strength, note, risk, log] = *tuning;
  search.set_inner(inner);
  const bool fits_patience = options.fit_patience && !parts.priced.empty();

  // The control only helps a bound that has the policy's penalty.
  Sampler control;
  if (options.penalty.base == PenaltyBase::kLagrangian) {
    WCDP_ASSIGN_OR_RETURN(control,
                          GreedyControl(simulation, rule, options.evaluation));
  }

  WCDP_ASSIGN_OR_RETURN(
      Outcome outcome,
      SampleBound(sample, search.At(strength, simulation, &log),
                  RiskOfBound(risk, penalty, strength > 0), control));
  outcome.estimate = outcome.estimate + SampleMean(penalty.rounding);
  log.AddNote(search.inner().iterations, &outcome);
  outcome.AddNote(note);
  if (options.penalty.adapted && !options.penalty.strength)
    outcome.fitted.strength = strength;
  if (fits_patience) outcome.fitted.patience = search.inner().patience;
  // The cap on steps follows from the first patience, which a replay does not
  // see.
  if (fits_patience && search.inner().iterations != options.inner.iterations)
    outcome.fitted.iterations = search.inner().iterations;
  return outcome;
}

}  // namespace

absl::StatusOr<Sampler> GreedyControl(const GuidedSimulation& simulation,
                                      const HorizonRule& rule,
                                      const EvaluationOptions& options) {
  if (!options.sample.policy_control ||
      rule.discounted !=
          HorizonRule::ForPolicy(simulation.model, options.horizon).discounted)
    return Sampler();
  WCDP_RETURN_IF_ERROR(CheckPolicyFits(simulation, options));
  WCDP_ASSIGN_OR_RETURN(const bool safe,
                        simulation.knapsack.IsSurelyAlwaysFeasible());
  return safe ? PolicySampler(simulation, simulation.greedy, options.horizon)
              : Sampler();
}

absl::StatusOr<Outcome> RelaxInformation(const GuidedSimulation& simulation,
                                         const SeparablePenalty& penalty,
                                         const std::vector<int>& kept,
                                         const RelaxationOptions& options) {
  const Model& model = simulation.model;
  const auto& [sample, horizon, exact_control, work_limit] = options.evaluation;
  const HorizonRule rule = HorizonRule::ForBound(model, horizon);
  if (rule.truncation && !penalty.supersolution) {
    return BadInput("truncation is valid only for a supersolution, which the ",
                    NameOf(options.penalty.base),
                    " penalty is not on this problem");
  }
  const auto solver = PriceSolver::Create(options.inner, simulation.greedy);
  WCDP_ASSIGN_OR_RETURN(const Decomposition parts,
                        Decomposition::Create(model, penalty, kept, rule,
                                              solver->takes_packed()));
  WCDP_ASSIGN_OR_RETURN(const double work, solver->Work(parts, rule));
  WCDP_RETURN_IF_ERROR(CheckWork(
      work * sample.Sure(sample.bound_scenarios), work_limit,
      parts.priced.empty() ? "information_practical, or fewer scenarios"
                           : "fewer scenarios, or lagrangian"));
  // Each thread holds a scenario, so memory would grow with the machine.
  const double fitting =
      kScenariosBytes / (parts.PeriodBytes() * rule.TypicalPeriods(model));
  const int threads = static_cast<int>(std::clamp(fitting, 2.0, 1e6));
  absl::StatusOr<Outcome> outcome;
  WithThreads(threads < CountThreads() ? threads : 0, [&] {
    outcome = FitAndSample(simulation, parts, rule, options);
  });
  return outcome;
}

absl::StatusOr<Outcome> RelaxInformationWithOptimalPenalty(
    const GuidedSimulation& simulation, const RelaxationOptions& options) {
  const Model& model = simulation.model;
  if (options.penalty.adapted)
    return BadInput(
        "the OPTIMAL penalty cannot be adapted; leave strength out");
  const auto& [sample, horizon, exact_control, work_limit] = options.evaluation;
  const HorizonRule rule = HorizonRule::ForBound(model, horizon);
  const Group whole = Group::Whole(model);
  WCDP_RETURN_IF_ERROR(CheckJointStates(model, whole, "information_practical"));
  const double arcs = CountJointActions(model, whole);
  WCDP_RETURN_IF_ERROR(CheckSize(arcs * rule.LongPeriods(model),
                                 PathGraph::kMostArcs, "arcs in one scenario",
                                 "information_practical"));
  WCDP_RETURN_IF_ERROR(CheckWork(arcs * rule.TypicalPeriods(model) *
                                     sample.Sure(sample.bound_scenarios) *
                                     (150 + CountJointStates(model, whole)),
                                 work_limit, "exact, or another penalty"));
  WCDP_ASSIGN_OR_RETURN(const ExactValue exact,
                        SolveExactly(model, work_limit, {.all_periods = true}));
  // V stands in for a separable value, whose own residuals are left out.
  SeparablePenalty start(model, SeparableValue::Zero(model),
                         simulation.control.multipliers,
                         /*supersolution=*/true);
  start.start_value = exact.start_value;
  const Decomposition parts{
      .model = model,
      .penalty = start,
      .groups = {whole},
      .residual = [&](const JointSpace& space, Node node, int state,
                      absl::Span<const int> actions) {
        return exact.Residual(model, space, node, state, actions);
      }};
  const AdaptedPenalty penalty(parts, simulation.knapsack, simulation.greedy,
                               /*strength=*/0);
  const auto solver = PriceSolver::Create(options.inner, simulation.greedy);
  return SampleBound(sample,
                     RelaxationSampler(simulation, rule, penalty, *solver));
}

}  // namespace wcdp
