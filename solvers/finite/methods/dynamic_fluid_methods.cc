#include "solvers/finite/methods/dynamic_fluid_methods.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/finite/policies/fluid/cut_policy.h"

namespace wcdp {
namespace {

// At an effort of 1, the cuts stop at whichever comes first.
constexpr double kCutRounds = 256;
constexpr double kCutWork = 2e10;

using SharedCuts = std::shared_ptr<const ValueCuts>;

absl::StatusOr<SharedCuts> FindCuts(FiniteInstance& instance,
                                    const FiniteOptions& options) {
  if (!instance.model().has_signal())
    return absl::FailedPreconditionError(
        "needs a signal; without one the bound is lagrangian");
  return options.evaluation().sample.Once<SharedCuts>(
      [&]() -> absl::StatusOr<SharedCuts> {
        WCDP_RETURN_IF_ERROR(
            DynamicFluid::CheckFits(instance.classes(), options.work_limit()));
        // Leaves half of any time limit to the policy's sample.
        const Limits limits(SecondsLeft() / 2);
        WCDP_ASSIGN_OR_RETURN(
            FiniteInstance::Relaxed* const relaxed,
            instance.Relax(options.lagrangian, options.work_limit()));
        if (relaxed->dynamic == nullptr)
          relaxed->dynamic = std::make_unique<DynamicFluid>(
              instance.classes(), relaxed->lagrangian->multipliers,
              instance.stream().Child("cuts"));
        const double effort =
            options.effort *
            (instance.optimum() ? FiniteInstance::kBriefShare : 1);
        return relaxed->dynamic->CutsAfter(
            static_cast<int>(std::ceil(effort * kCutRounds)),
            std::min(effort * kCutWork, options.work_limit()));
      });
}

}  // namespace

FiniteResult RunDynamicFluid(FiniteInstance& instance,
                             const FiniteOptions& options) {
  WCDP_ASSIGN_OR_RETURN(const SharedCuts cuts, FindCuts(instance, options));
  const Classes& classes = instance.classes();
  return Found<FiniteSolution>(
      Outcome{SampleMean(cuts->AtStart(classes) + RoundingOf(classes, *cuts))});
}

FiniteResult RunDynamicFluidPolicy(FiniteInstance& instance,
                                   const FiniteOptions& options) {
  WCDP_ASSIGN_OR_RETURN(SharedCuts cuts, FindCuts(instance, options));
  using Shared = std::shared_ptr<const CutPolicy>;
  WCDP_ASSIGN_OR_RETURN(const Shared policy,
                        options.evaluation().sample.Once<Shared>([&] {
                          return std::make_shared<const CutPolicy>(
                              instance.classes(), instance.knapsack(), cuts);
                        }));
  WCDP_ASSIGN_OR_RETURN(GuidedSimulation simulation,
                        instance.Simulator(options));
  const ControlVariate control = policy->Control();
  simulation.fitted = &control;
  WCDP_ASSIGN_OR_RETURN(Outcome outcome, EvaluatePolicy(simulation, *policy,
                                                        options.evaluation()));
  outcome.AddNote(instance.knapsack().QuickCaveat());
  return Found<FiniteSolution>(std::move(outcome), {.policy = policy});
}

}  // namespace wcdp
