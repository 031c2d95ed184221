#ifndef WCDP_SOLVERS_FINITE_SIMULATION_EVALUATE_H_
#define WCDP_SOLVERS_FINITE_SIMULATION_EVALUATE_H_

#include <functional>
#include <optional>

#include "absl/status/statusor.h"
#include "models/common/random.h"
#include "models/finite/model.h"
#include "solvers/common/monte_carlo.h"
#include "solvers/common/outcome.h"
#include "solvers/finite/core/policy.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/exact/exact.h"
#include "solvers/finite/knapsack/knapsack.h"
#include "solvers/finite/simulation/scenario.h"
#include "solvers/finite/simulation/shared_paths.h"

namespace wcdp {

struct EvaluationOptions {
  bool operator==(const EvaluationOptions&) const = default;

  SampleOptions sample;
  HorizonOptions horizon;
  // Whether the joint states may replace a sample that cannot be trusted.
  bool exact_control;
  double work_limit;
};

// A value of the joint states that need not be separable, by its residuals: see
// SeparablePenalty.
struct ControlVariate {
  using Residual = std::function<double(Node node, absl::Span<const int> states,
                                        absl::Span<const int> actions)>;

  double start_value;
  Residual residual;
  // In its place, where the value depends on the path so far: makes the
  // function for one path, which is called for one period after another.
  std::function<Residual()> for_path;
};

// The scenarios on which policies and bounds are compared.
struct Simulation {
  Scenario Draw(const HorizonRule& rule, int scenario) const {
    Scenario drawn(transitions, rule, stream.Child(scenario));
    drawn.set_counted(counted);
    return drawn;
  }

  // The same on other scenarios, which no estimate uses.
  Simulation Pilot(absl::string_view name = "pilot") const {
    Simulation pilot = *this;
    pilot.stream = stream.Child(name);
    return pilot;
  }
  // The paths of this policy and penalty if they are shared, or else null.
  SharedPaths* PathsOf(const Policy& policy,
                       const SeparablePenalty& penalty) const {
    return shared != nullptr && shared->IsOf(policy, penalty) ? shared
                                                              : nullptr;
  }

  const Model& model;
  const Knapsack& knapsack;
  const Transitions& transitions;
  // A policy's samples are this penalty's start value plus its residuals. Any
  // penalty gives the same mean: that of the value 0 sums the plain rewards,
  // and one nearer the optimal value has less variance.
  const SeparablePenalty& control;
  // Scenario i is child i.
  RandomStream stream;
  // If not null, a better control variate, with all its periods.
  const ExactValue* exact = nullptr;
  // If not null, the next best.
  const ControlVariate* fitted = nullptr;
  // If not null, the operations left for evaluating policies on the joint
  // states in place of sampling. Each evaluation takes its own off.
  double* exact_allowance = nullptr;
  // If not null, for these transitions.
  SharedPaths* shared = nullptr;
  // See Scenario::counted.
  const Classes* counted = nullptr;
};

// Samples a policy's value. The first two arguments must outlive it.
Sampler PolicySampler(const Simulation& simulation, const Policy& policy,
                      const HorizonOptions& horizon);

// Beyond this many copies, a policy that can be is simulated by counts. Its
// scenarios are then no longer those of the bounds.
inline constexpr int kMostCopiesOneByOne = 1000;

// The line of a policy's exact value, or an error if that is minus infinity.
// Nothing if no value was found, so that the policy is left to be sampled.
std::optional<absl::StatusOr<Outcome>> ExactLine(
    const absl::StatusOr<double>& value);
// Marks a policy's value as no bound on the optimum, for this reason.
void MarkAsNoBound(const Model& model, absl::string_view reason,
                   Outcome* outcome);

// Marks a sampled value as no bound, unless that can never happen.
absl::Status NoteIfItMayRunOut(const Knapsack& knapsack, const Policy& policy,
                               Outcome* outcome);

// Keeps a sampled value on the safe side of its rounding. Where that is the
// larger error, the interval reaches to the other side, or it would miss the
// truth.
void AllowForRounding(const Model& model, double rounding, Outcome* outcome);

// The line of ValueOfCertainPath, where `exact_control` allows and that
// finds one.
std::optional<absl::StatusOr<Outcome>> TryCertainPath(
    const Model& model, const Knapsack& knapsack, const Policy& policy,
    const EvaluationOptions& options);

// Refuses a sample of a policy that would be too large. `counting` is the
// policy if it is simulated by counts.
absl::Status CheckPolicyFits(const Simulation& simulation,
                             const EvaluationOptions& options,
                             const CountPolicy* counting = nullptr);

// A policy's value: on the joint states where `exact_control` allows, and
// otherwise from a sample. FailedPrecondition if it is seen to run out of
// feasible actions. If it only might, the outcome is marked as no bound.
absl::StatusOr<Outcome> EvaluatePolicy(const Simulation& simulation,
                                       const Policy& policy,
                                       const EvaluationOptions& options);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_SIMULATION_EVALUATE_H_
