#include "solvers/linear_quadratic/control_instance.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/monte_carlo.h"
#include "solvers/common/referee.h"
#include "solvers/common/size_check.h"
#include "solvers/linear_quadratic/control_policies.h"
#include "solvers/linear_quadratic/control_relaxation.h"
#include "solvers/linear_quadratic/multiplier_search.h"
#include "solvers/linear_quadratic/row_control.h"

namespace wcdp {
namespace {

using ControlResult = absl::StatusOr<Found<ControlSolution>>;

struct Priced {
  // A policy must be built on this cost to go.
  Found<ControlSolution> With(Outcome outcome,
                              ControlPolicy policy = {}) const {
    return {std::move(outcome),
            {optimum.multipliers, riccati, std::move(policy)}};
  }

  DualOptimum optimum;
  std::shared_ptr<const Riccati> riccati;
};

absl::StatusOr<Priced> PriceAt(const ControlModel& model,
                               const std::vector<double>& multipliers) {
  std::optional<Riccati> riccati = Riccati::Solve(model, multipliers);
  const double value = LagrangianValue(model, multipliers, {});
  if (!riccati)
    return BadInput(
        "at these multipliers the priced problem is not convex; they must be "
        "smaller");
  if (!std::isfinite(value))
    return BadInput(
        "the costs overflow; state_gain is too large for this horizon");
  return Priced{{multipliers, value, CONVERGED},
                std::make_shared<Riccati>(*std::move(riccati))};
}

absl::StatusOr<Priced> Unpriced(const ControlModel& model) {
  return PriceAt(model, std::vector<double>(model.horizon()));
}

// A step of SLSQP is cubic in the horizon, and an evaluation linear in all.
double SearchWork(const ControlModel& model, double evaluations) {
  return evaluations *
         (std::pow(model.horizon(), 3) + 20.0 * model.steps.size());
}

// A method that goes on to sample leaves itself half of any time limit.
absl::StatusOr<Priced> Price(const ControlModel& model,
                             const ControlOptions& options,
                             double time_share = 0.5) {
  const Limits limits(time_share * SecondsLeft());
  if (!options.multipliers.empty()) {
    std::vector<double> given = options.multipliers;
    if (given.size() == 1)
      given.resize(model.horizon(), options.multipliers[0]);
    if (given.size() != model.horizon() ||
        *std::min_element(given.begin(), given.end()) < 0) {
      return BadInput(
          "multipliers must be at least 0, and number 1 or one for each of "
          "the ",
          model.horizon(), " periods");
    }
    return PriceAt(model, given);
  }
  WCDP_RETURN_IF_ERROR(CheckWork(SearchWork(model, 10.0 * model.horizon()),
                                 options.work_limit, "unconstrained"));
  const DualOptimum optimum = MaximizeLagrangian(model, options.domain);
  WCDP_ASSIGN_OR_RETURN(Priced priced, PriceAt(model, optimum.multipliers));
  priced.optimum.stop_reason = optimum.stop_reason;
  return priced;
}

double PathWork(const ControlModel& model) {
  return 200.0 * model.steps.size();
}

// The policy's cost, less the surprise in `control`'s cost to go along its
// path.
Sampler PolicySampler(const ControlInstance& instance,
                      const ControlPolicy& policy, const Riccati& control) {
  return [&instance, policy, &control](int i) {
    CountWork(PathWork(instance.model()));
    const std::vector<double> noise =
        DrawNoise(instance.model(), instance.stream().Child(i));
    const ControlPath path = Follow(instance.model(), policy, noise);
    return path.cost - Surprise(instance.model(), control, path, noise);
  };
}

// Where a budget seldom binds, a sample may never pay for meeting it.
// Stretching the actions to a budget costs at most that budget times the
// stiffest project.
Risk RiskOfBinding(const ControlModel& model, const Riccati& riccati) {
  Risk risk{.periods = 1.0 * model.horizon()};
  bool noisy = false;
  for (int i = 0; i < model.steps.size(); ++i) {
    const ControlModel::Step& step = model.steps[i];
    const double stiffness =
        step.action_cost +
        step.action_gain * step.action_gain *
            std::abs(riccati.curvature[i + model.projects()]);
    risk.gain =
        std::max(risk.gain, stiffness * model.budgets[i / model.projects()]);
    noisy = noisy || step.noise_variance > 0;
  }
  return noisy && model.horizon() > 1 ? risk : Risk();
}

absl::Status CheckPolicyWork(const ControlModel& model,
                             const ControlOptions& options) {
  return CheckWork(
      PathWork(model) * options.sample.Sure(options.sample.policy_scenarios),
      options.work_limit, "fewer scenarios");
}

ControlResult RunUnconstrained(ControlInstance& instance,
                               const ControlOptions& /*options*/) {
  WCDP_ASSIGN_OR_RETURN(const Priced free, Unpriced(instance.model()));
  return free.With({SampleMean(free.optimum.value)});
}

ControlResult RunLagrangian(ControlInstance& instance,
                            const ControlOptions& options) {
  WCDP_ASSIGN_OR_RETURN(const Priced priced,
                        Price(instance.model(), options, /*time_share=*/1));
  return priced.With(
      {SampleMean(priced.optimum.value), priced.optimum.stop_reason});
}

ControlResult RunInformation(ControlInstance& instance,
                             const ControlOptions& options) {
  const ControlModel& model = instance.model();
  if (options.penalty.base != PenaltyBase::kLagrangian) {
    return BadInput(
        "penalty is ", NameOf(options.penalty.base),
        "; for this model it must be LAGRANGIAN, ADAPTED or FITTED");
  }
  WCDP_RETURN_IF_ERROR(
      CheckWork(SearchWork(model, options.iterations) *
                    options.sample.Sure(options.sample.bound_scenarios),
                options.work_limit, "lagrangian"));
  WCDP_ASSIGN_OR_RETURN(const Priced priced, Price(model, options));
  const auto sampler = [&](double strength, const RandomStream& scenarios,
                           SearchLog* log) -> Sampler {
    return [&, strength, scenarios, log](int i) {
      CountWork(SearchWork(model, options.iterations));
      const std::vector<double> noise = DrawNoise(model, scenarios.Child(i));
      LinearPenalty penalty = LagrangianPenalty(model, *priced.riccati, noise);
      if (strength > 0)
        AdaptPenalty(model, *priced.riccati, noise,
                     scenarios.Child(i).Child("fresh"), strength, &penalty);
      const DualFunction inner = [&](absl::Span<const double> multipliers,
                                     absl::Span<double> gradient) {
        return InnerControlValue(model, penalty, noise, multipliers, gradient);
      };
      const DualOptimum best =
          MaximizeDual(model, inner, priced.optimum.multipliers, options.domain,
                       options.iterations);
      if (log != nullptr) log->Record(best.stop_reason);
      return best.value;
    };
  };
  double strength = options.penalty.strength.value_or(0);
  const bool fits = options.penalty.adapted && !options.penalty.strength;
  if (fits) {
    const auto pilot = [&](double trial) {
      return sampler(trial, instance.stream().Child("pilot"), nullptr);
    };
    WCDP_ASSIGN_OR_RETURN(strength,
                          FitStrength(ControlInstance::kMaximizes, pilot,
                                      options.sample.Capped(kPilotScenarios)));
  }
  const Sampler lookahead = PolicySampler(
      instance, LookaheadPolicy(model, *priced.riccati), *priced.riccati);
  SearchLog log;
  WCDP_ASSIGN_OR_RETURN(
      Outcome outcome,
      SampleBound(options.sample, sampler(strength, instance.stream(), &log),
                  RiskOfBinding(model, *priced.riccati), lookahead));
  log.AddNote(options.iterations, &outcome);
  if (fits) outcome.fitted.strength = strength;
  return outcome;
}

absl::StatusOr<Outcome> SampleProjection(const ControlInstance& instance,
                                         const ControlOptions& options,
                                         const Priced& free,
                                         const ControlPolicy& projection) {
  const ControlModel& model = instance.model();
  if (options.sample.policy_control) {
    WCDP_ASSIGN_OR_RETURN(const Priced priced, Price(model, options));
    return SamplePolicy(options.sample,
                        PolicySampler(instance, projection, *priced.riccati),
                        RiskOfBinding(model, *priced.riccati));
  }
  // The paper's control variate: the unconstrained policy, whose mean is known.
  const ControlPolicy unconstrained = UnconstrainedPolicy(model, *free.riccati);
  return SamplePolicy(
      options.sample,
      [&](int i) {
        CountWork(PathWork(model));
        const std::vector<double> noise =
            DrawNoise(model, instance.stream().Child(i));
        return Follow(model, projection, noise).cost -
               Follow(model, unconstrained, noise).cost + free.optimum.value;
      },
      RiskOfBinding(model, *free.riccati));
}

ControlResult RunProjection(ControlInstance& instance,
                            const ControlOptions& options) {
  WCDP_RETURN_IF_ERROR(CheckPolicyWork(instance.model(), options));
  WCDP_ASSIGN_OR_RETURN(const Priced free, Unpriced(instance.model()));
  const ControlPolicy projection =
      ProjectionPolicy(instance.model(), *free.riccati);
  WCDP_ASSIGN_OR_RETURN(const Outcome outcome,
                        SampleProjection(instance, options, free, projection));
  return free.With(outcome, projection);
}

ControlResult RunLookahead(ControlInstance& instance,
                           const ControlOptions& options) {
  WCDP_RETURN_IF_ERROR(CheckPolicyWork(instance.model(), options));
  WCDP_ASSIGN_OR_RETURN(const Priced priced, Price(instance.model(), options));
  const ControlPolicy lookahead =
      LookaheadPolicy(instance.model(), *priced.riccati);
  WCDP_ASSIGN_OR_RETURN(
      const Outcome outcome,
      SamplePolicy(options.sample,
                   PolicySampler(instance, lookahead, *priced.riccati),
                   RiskOfBinding(instance.model(), *priced.riccati)));
  return priced.With(outcome, lookahead);
}

}  // namespace

absl::StatusOr<Outcome> EvaluateRows(ControlInstance& instance,
                                     const ControlOptions& options,
                                     RowPolicy& policy) {
  const ControlModel& model = instance.model();
  WCDP_RETURN_IF_ERROR(CheckPolicyWork(model, options));
  WCDP_ASSIGN_OR_RETURN(const Priced priced, Price(model, options));
  return SamplePolicy(options.sample,
                      SampleInTurn(MostRows(std::ssize(model.steps)),
                                   [&](int first, int count) {
                                     CountWork(count * PathWork(model));
                                     return ControlInRows(
                                         model, policy, *priced.riccati,
                                         instance.stream(), first, count);
                                   }),
                      RiskOfBinding(model, *priced.riccati));
}

template <>
const std::vector<Method<ControlInstance>>& MethodsOf<ControlInstance>() {
  const std::vector<Criterion> finite = {Criterion::kFinite};
  static const auto* const methods = new std::vector<Method<ControlInstance>>{
      {{"unconstrained", Role::kBound, finite,
        "the optimum without the budget"},
       RunUnconstrained},
      {{.name = "lagrangian",
        .role = Role::kBound,
        .criteria = finite,
        .description = "the budget priced, by the Riccati recursion",
        .opens = true},
       RunLagrangian},
      {{"information_practical", Role::kBound, finite,
        "the noise known, at a penalty (Ye, Zhu and Zhou)"},
       RunInformation},
      {{"projection_policy", Role::kPolicy, finite,
        "the unconstrained action, stretched to the budget"},
       RunProjection},
      {{.name = "lookahead_policy",
        .role = Role::kPolicy,
        .criteria = finite,
        .description = "least cost plus next Lagrangian value",
        .opens = true},
       RunLookahead},
  };
  return *methods;
}

}  // namespace wcdp
