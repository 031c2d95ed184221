#include "solvers/finite/methods/lagrangian_methods.h"

#include <memory>
#include <optional>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/finite/core/bandit.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/information/guarantees.h"
#include "solvers/finite/lagrangian/feedback/feedback_bound.h"

namespace wcdp {
namespace {

// The ALP's bound lies between the optimum and the Lagrangian's, so where those
// two meet, the Lagrangian value solves it. Only the planner may ask: otherwise
// the ALP runs aside, and must not touch the instance's shared work.
std::optional<Alp> AlpWithoutSolving(FiniteInstance& instance,
                                     const FiniteOptions& options) {
  if (options.evaluation().sample.resumption == nullptr ||
      !instance.optimum() || options.alp.LimitsErrors() ||
      options.alp.weights != Weights::kInitialState ||
      options.lagrangian.varying_periods > 0)
    return std::nullopt;
  const auto relaxed = instance.Relax(options.lagrangian, options.work_limit());
  if (!relaxed.ok() || !instance.MeetsOptimum((*relaxed)->penalty.start_value))
    return std::nullopt;
  return Alp{(*relaxed)->lagrangian->value, CONVERGED};
}

}  // namespace

FiniteResult RunLagrangian(FiniteInstance& instance,
                           const FiniteOptions& options) {
  if (instance.average()) {
    WCDP_ASSIGN_OR_RETURN(const AverageLagrangian* relaxed,
                          instance.RelaxAverage(options));
    return Found<FiniteSolution>(
        {SampleMean(relaxed->value +
                    CancellationError(instance.model(), relaxed->value)),
         relaxed->lagrangian->stop_reason},
        {.lagrangian = relaxed->lagrangian});
  }
  WCDP_ASSIGN_OR_RETURN(
      const auto* relaxed,
      instance.Relax(options.lagrangian, options.work_limit()));
  return Found<FiniteSolution>(
      {SampleMean(relaxed->penalty.start_value + relaxed->penalty.rounding),
       relaxed->lagrangian->stop_reason, relaxed->lagrangian->note},
      {.lagrangian = relaxed->lagrangian});
}

FiniteResult RunLagrangianFeedback(FiniteInstance& instance,
                                   const FiniteOptions& options) {
  constexpr double kWorkAtFullEffort = 4e9;
  if (instance.model().IsDeterministic())
    return absl::FailedPreconditionError(
        "needs a move that is left to chance; without one it is lagrangian");
  const SampleOptions& sample = options.evaluation().sample;
  return sample.Once<Outcome>([&]() -> absl::StatusOr<Outcome> {
    WCDP_ASSIGN_OR_RETURN(const Found<FiniteSolution> plain,
                          RunLagrangian(instance, options));
    if (instance.MeetsOptimum(plain.estimate.value())) return plain;
    std::vector<bool> lasting;
    if (instance.average()) {
      WCDP_ASSIGN_OR_RETURN(const auto* relaxed,
                            instance.RelaxAverage(options));
      lasting = relaxed->lasting;
    }
    const double effort =
        options.effort * (instance.optimum() ? FiniteInstance::kBriefShare : 1);
    WCDP_ASSIGN_OR_RETURN(
        Outcome bound,
        BoundByFeedback(ShapedProblem(instance.classes(),
                                      *plain.solution.lagrangian, lasting),
                        {effort * kWorkAtFullEffort, options.work_limit(),
                         sample.rough()}));
    bound.estimate = plain.estimate + bound.estimate;
    return bound;
  });
}

FiniteResult RunAlp(FiniteInstance& instance, const FiniteOptions& options) {
  WCDP_RETURN_IF_ERROR(
      CheckFeasibleStart(instance.model(), instance.knapsack()));
  std::optional<Alp> alp = AlpWithoutSolving(instance, options);
  if (!alp) {
    WCDP_ASSIGN_OR_RETURN(alp, SolveAlp(instance.model(), instance.knapsack(),
                                        options.alp, options.work_limit()));
  }
  return Found<FiniteSolution>(
      {SampleMean(alp->value.SafeBound(instance.model())), alp->stop_reason},
      {.alp = std::make_shared<Alp>(*alp)});
}

FiniteResult RunLagrangianTightness(FiniteInstance& instance,
                                    const FiniteOptions& options) {
  WCDP_ASSIGN_OR_RETURN(
      const auto* relaxed,
      instance.Relax(options.lagrangian, options.work_limit()));
  return CheckLagrangianTightness(instance.model(), relaxed->penalty,
                                  options.work_limit());
}

FiniteResult RunLpIndex(FiniteInstance& instance,
                        const FiniteOptions& options) {
  const Model& model = instance.model();
  WCDP_ASSIGN_OR_RETURN(const std::vector<BanditActions> pairs,
                        BanditActionsOf(model, 0, kFirstNode));
  const Project& project = model.projects()[0];
  const auto [passive, active] = pairs[project.initial_state];
  if (active < 0)
    return absl::FailedPreconditionError(
        "the first project's initial state has no active action");
  WCDP_ASSIGN_OR_RETURN(const AverageLagrangian* relaxed,
                        instance.RelaxAverage(options));
  const absl::Span<const double> shaped = relaxed->shaped.Row(0, kFirstNode);
  return Outcome{SampleMean(shaped[active] - shaped[passive] -
                            Dot(relaxed->lagrangian->multipliers[kFirstNode],
                                project.stages[0].Usage(active)))};
}

}  // namespace wcdp
