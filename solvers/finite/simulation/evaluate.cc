#include "solvers/finite/simulation/evaluate.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/exact/policy_value.h"
#include "solvers/finite/simulation/certain_path.h"
#include "solvers/finite/simulation/count_walk.h"
#include "solvers/finite/simulation/regret.h"
#include "solvers/finite/simulation/simulate.h"

namespace wcdp {
namespace {

// For an exact value in place of a sample that cannot be trusted.
constexpr double kMostRescueWork = 2e9;
constexpr int kFewestToRescue = 256;

absl::Status RunsOut() {
  return absl::FailedPreconditionError(
      "the policy can reach a state in which the constraints cannot be met, so "
      "it has no value");
}

absl::StatusOr<bool> NeverRunsOut(const Knapsack& knapsack,
                                  const Policy& policy) {
  if (policy.avoids_dead_ends()) return true;
  return knapsack.IsSurelyAlwaysFeasible();
}

// Null unless the policy is best simulated by counts, and the control variate
// treats the copies of a class alike.
const CountPolicy* ToCount(const Simulation& simulation, const Policy& policy) {
  const CountPolicy* const counting = policy.AsCounts();
  if (counting == nullptr || simulation.model.carries_over() ||
      simulation.model.num_copies() <= kMostCopiesOneByOne ||
      !CountingIsCheaper(counting->classes()))
    return nullptr;
  const ActionTables& residuals = simulation.control.residuals;
  const std::vector<int> class_of = counting->classes().OfProjects();
  for (int n = 0; n < class_of.size(); ++n) {
    for (const Node node : simulation.model.Nodes(residuals.stages(n))) {
      if (residuals.Row(n, node) !=
          residuals.Row(counting->classes().first_project(class_of[n]), node))
        return nullptr;
    }
  }
  return counting;
}

Sampler CountSampler(const Simulation& simulation, const CountPolicy& policy,
                     const HorizonOptions& horizon) {
  return [&, rule = HorizonRule::ForPolicy(simulation.model, horizon)](
             int i) -> absl::StatusOr<double> {
    const Classes& classes = policy.classes();
    const SeparablePenalty& control = simulation.control;
    const RandomStream stream = simulation.stream.Child(i);
    const std::vector<double> weights =
        rule.DrawWeights(simulation.model, stream);
    double sum = 0;
    WCDP_RETURN_IF_ERROR(WalkByCounts(
        policy, static_cast<int>(weights.size()), stream,
        [&](Node node, absl::Span<const int> taken) {
          double residual = control.constant[node];
          for (int k = 0; k < classes.size(); ++k) {
            const auto row =
                control.residuals.Row(classes.first_project(k), node);
            for (int a = 0; a < row.size(); ++a)
              residual += taken[classes.first_move(k) + a] * row[a];
          }
          sum += weights[node.period()] * residual;
        }));
    return control.start_value + sum;
  };
}

// Samples `start_value` plus the sums that `simulate` gives for some scenarios.
template <typename Function>
Sampler SampleSums(const Simulation& simulation, const Policy& policy,
                   const HorizonOptions& horizon, double start_value,
                   Function simulate) {
  const HorizonRule rule = HorizonRule::ForPolicy(simulation.model, horizon);
  return {MostTogether(simulation.model, policy),
          [&simulation, rule, start_value, simulate](int first, int count) {
            std::vector<Scenario> scenarios;
            scenarios.reserve(count);
            for (int i = first; i < first + count; ++i)
              scenarios.push_back(simulation.Draw(rule, i));
            std::vector<absl::StatusOr<double>> sums = simulate(scenarios);
            for (absl::StatusOr<double>& sum : sums) {
              if (sum.ok()) *sum += start_value;
            }
            return sums;
          }};
}

Sampler ExactlyControlledSampler(const Simulation& simulation,
                                 const Policy& policy,
                                 const HorizonOptions& horizon) {
  const Model& model = simulation.model;
  return SampleSums(
      simulation, policy, horizon, simulation.exact->start_value,
      [&, space = JointSpace(model, Group::Whole(model))](
          absl::Span<const Scenario> scenarios) {
        const auto residual = [&](Node node, absl::Span<const int> states,
                                  absl::Span<const int> actions) {
          CountWork(space.size());
          return simulation.exact->Residual(model, space, node,
                                            space.Number(states), actions);
        };
        auto sums = SimulateTogether(model, policy, residual, scenarios);
        for (absl::StatusOr<double>& sum : sums) {
          if (sum.ok() && std::isinf(*sum)) sum = RunsOut();
        }
        return sums;
      });
}

// With the best control variate that is known.
Sampler PrecisePolicySampler(const Simulation& simulation, const Policy& policy,
                             const HorizonOptions& horizon) {
  if (simulation.exact != nullptr)
    return ExactlyControlledSampler(simulation, policy, horizon);
  if (simulation.fitted == nullptr)
    return PolicySampler(simulation, policy, horizon);
  return SampleSums(simulation, policy, horizon, simulation.fitted->start_value,
                    [&](absl::Span<const Scenario> scenarios) {
                      const ControlVariate& control = *simulation.fitted;
                      if (control.residual)
                        return SimulateTogether(simulation.model, policy,
                                                control.residual, scenarios);
                      std::vector<absl::StatusOr<double>> sums;
                      for (const Scenario& scenario : scenarios)
                        sums.push_back(Simulate(simulation.model, policy,
                                                control.for_path(), scenario));
                      return sums;
                    });
}

// Nothing if the policy is not Markov, or if the joint states are too many or
// too slow to be of use.
std::optional<absl::StatusOr<Outcome>> TryExactly(const Model& model,
                                                  const Policy& policy,
                                                  double* allowance) {
  if (policy.AsMarkov() == nullptr) return std::nullopt;
  // Sampling needs time too, if this fails.
  const Limits limits(SecondsLeft() / 2);
  const absl::StatusOr<double> value =
      ExactPolicyValue(model, *policy.AsMarkov(), *allowance);
  *allowance -= limits.work();
  if (absl::IsInternal(value.status())) return value.status();
  return ExactLine(value);
}

}  // namespace

std::optional<absl::StatusOr<Outcome>> ExactLine(
    const absl::StatusOr<double>& value) {
  if (!value.ok()) return std::nullopt;
  if (std::isinf(*value)) return RunsOut();
  return Outcome{SampleMean(*value)};
}

void MarkAsNoBound(const Model& model, absl::string_view reason,
                   Outcome* outcome) {
  outcome->bounds_optimum = false;
  outcome->AddNote(absl::StrCat("no ", model.in_costs() ? "upper" : "lower",
                                " bound: ", reason));
}

absl::Status NoteIfItMayRunOut(const Knapsack& knapsack, const Policy& policy,
                               Outcome* outcome) {
  WCDP_ASSIGN_OR_RETURN(const bool safe, NeverRunsOut(knapsack, policy));
  if (!safe)
    MarkAsNoBound(knapsack.model(),
                  "the policy met the constraints in every simulated period, "
                  "but may reach a joint state with no feasible action",
                  outcome);
  return absl::OkStatus();
}

void AllowForRounding(const Model& model, double rounding, Outcome* outcome) {
  SampleMean shift(-rounding);
  if (rounding > outcome->estimate.sampling_error()) {
    shift.set_unseen({.above = 2 * rounding});
    outcome->AddNote(absl::StrCat(
        "the rounding of large numbers outweighs the sample's error; the ",
        model.in_costs() ? "cost is raised" : "value is lowered",
        ", and the error widened, by that much"));
  }
  outcome->estimate = outcome->estimate + shift;
}

std::optional<absl::StatusOr<Outcome>> TryCertainPath(
    const Model& model, const Knapsack& knapsack, const Policy& policy,
    const EvaluationOptions& options) {
  if (!options.exact_control || policy.AsMarkov() == nullptr ||
      !options.sample.first_call())
    return std::nullopt;
  WCDP_ASSIGN_OR_RETURN(const bool safe, NeverRunsOut(knapsack, policy));
  const Limits limits(SecondsLeft() / 2);
  const absl::StatusOr<double> value =
      ValueOfCertainPath(model, *policy.AsMarkov(), safe,
                         std::min(options.work_limit, kMostRescueWork));
  if (value.ok() && CancellationError(model, *value) > 0) return std::nullopt;
  return ExactLine(value);
}

Sampler PolicySampler(const Simulation& simulation, const Policy& policy,
                      const HorizonOptions& horizon) {
  return SampleSums(simulation, policy, horizon, simulation.control.start_value,
                    [&](absl::Span<const Scenario> scenarios) {
                      SharedPaths* const shared =
                          simulation.PathsOf(policy, simulation.control);
                      if (shared != nullptr) return shared->Sums(scenarios);
                      return SimulateTogether(simulation.model, policy,
                                              simulation.control, scenarios);
                    });
}

absl::Status CheckPolicyFits(const Simulation& simulation,
                             const EvaluationOptions& options,
                             const CountPolicy* counting) {
  const Model& model = simulation.model;
  const HorizonRule rule = HorizonRule::ForPolicy(model, options.horizon);
  WCDP_RETURN_IF_ERROR(rule.CheckLength(model, "lagrangian"));
  return CheckWork(
      options.sample.Sure(options.sample.policy_scenarios) *
          rule.TypicalPeriods(model) *
          (counting != nullptr ? kCopyWork * counting->classes().moves()
                               : kCopyWork * model.num_copies() +
                                     simulation.knapsack.QuickWork()),
      options.work_limit, "fewer scenarios, or lagrangian");
}

absl::StatusOr<Outcome> EvaluatePolicy(const Simulation& simulation,
                                       const Policy& policy,
                                       const EvaluationOptions& options) {
  const Model& model = simulation.model;
  if (const auto line =
          TryCertainPath(model, simulation.knapsack, policy, options))
    return *line;
  if (simulation.exact_allowance != nullptr && options.sample.first_call()) {
    if (const auto line = TryExactly(model, policy, simulation.exact_allowance))
      return *line;
  }
  const CountPolicy* const counting = ToCount(simulation, policy);
  WCDP_RETURN_IF_ERROR(CheckPolicyFits(simulation, options, counting));
  WCDP_ASSIGN_OR_RETURN(const bool safe,
                        NeverRunsOut(simulation.knapsack, policy));
  const MarkovPolicy* const markov = policy.AsMarkov();
  Risk risk = RiskOfRegret(model, simulation.control,
                           markov == nullptr ? nullptr : markov->scores(),
                           HorizonRule::ForPolicy(model, options.horizon));
  if (simulation.fitted != nullptr)
    risk.tail.start = simulation.fitted->start_value;
  // A rare event may also spare the policy a regret that every scenario showed.
  risk.most_restored = risk.loss * risk.periods;
  if (simulation.control.supersolution)
    risk.ceiling = simulation.control.start_value;
  if (simulation.exact != nullptr)
    risk.ceiling = risk.tail.start = simulation.exact->start_value;
  WCDP_ASSIGN_OR_RETURN(
      Outcome outcome,
      SamplePolicy(
          options.sample,
          counting != nullptr
              ? CountSampler(simulation, *counting, options.horizon)
              : PrecisePolicySampler(simulation, policy, options.horizon),
          risk));
  if (simulation.exact == nullptr)
    AllowForRounding(model, simulation.control.rounding, &outcome);
  // A resumed sample may yet outgrow its doubts.
  const bool untrusted = outcome.estimate.unseen().any() &&
                         (options.sample.resumption == nullptr ||
                          outcome.estimate.samples() >= kFewestToRescue);
  if (options.exact_control && (!safe || untrusted)) {
    struct Rescue {
      std::optional<absl::StatusOr<Outcome>> line;
    };
    WCDP_ASSIGN_OR_RETURN(const Rescue rescue, options.sample.Once<Rescue>([&] {
      double allowance = kMostRescueWork;
      return Rescue{TryExactly(model, policy, &allowance)};
    }));
    if (rescue.line) return *rescue.line;
  }
  WCDP_RETURN_IF_ERROR(
      NoteIfItMayRunOut(simulation.knapsack, policy, &outcome));
  return outcome;
}

}  // namespace wcdp
