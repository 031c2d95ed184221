#include "solvers/finite/methods/exact_methods.h"

#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/finite/exact/banks.h"
#include "solvers/finite/exact/counts/count_space.h"
#include "solvers/finite/exact/unconstrained.h"

namespace wcdp {
namespace {

FiniteResult ByProject(FiniteInstance& instance, const FiniteOptions& options) {
  WCDP_ASSIGN_OR_RETURN(
      UnconstrainedOptimum optimum,
      SolveUnconstrained(instance.model(), options.work_limit()));
  instance.set_optimum(optimum.value);
  return Found<FiniteSolution>(
      {SampleMean(optimum.value)},
      {.policy = std::make_shared<const ScorePolicy>(
           instance.model(), instance.knapsack(), std::move(optimum.scores),
           Multipliers(1), /*scale=*/1)});
}

FiniteResult ByCounts(FiniteInstance& instance, const FiniteOptions& options,
                      bool needs_policy) {
  WCDP_ASSIGN_OR_RETURN(const CountOptimum* optimum,
                        instance.FindCountOptimum(options.work_limit()));
  Found<FiniteSolution> found({SampleMean(optimum->value)},
                              {.exact = optimum->joint});
  if (optimum->policy != nullptr && (needs_policy || instance.keeps_policy()))
    found.solution.policy = optimum->policy;
  return found;
}

FiniteResult FindOptimum(FiniteInstance& instance, const FiniteOptions& options,
                         bool needs_policy);

FiniteResult WithBanks(FiniteInstance& instance, const FiniteOptions& options,
                       bool needs_policy) {
  const Model& model = instance.model();
  // Listing the balances of a large problem would only put the refusal off.
  if (const absl::Status fits = CheckJointStates(
          model, Group::Whole(model), "lagrangian or information_practical");
      !fits.ok() && CountSpreads(instance.classes()) > kMostCountStates)
    return fits;
  WCDP_ASSIGN_OR_RETURN(const BankedModel banked,
                        AddBanks(model, options.work_limit()));
  FiniteInstance with_banks(banked.model, instance.stream(),
                            {.prohibitive_actions = true,
                             .exact = {.policy = instance.keeps_policy()}});
  WCDP_ASSIGN_OR_RETURN(const Found<FiniteSolution> optimum,
                        FindOptimum(with_banks, options, needs_policy));
  instance.set_optimum(optimum.estimate.value());
  Found<FiniteSolution> found({optimum.estimate});
  const FinitePolicy& policy = optimum.solution.policy;
  if (const auto* table =
          std::get_if<std::shared_ptr<const TablePolicy>>(&policy))
    found.solution.policy = std::make_shared<const TablePolicy>(
        model, banked.WithoutBanks((*table)->table()));
  if (const auto* table =
          std::get_if<std::shared_ptr<const CountTablePolicy>>(&policy))
    found.solution.policy = std::make_shared<const CountTablePolicy>(
        instance.classes(), banked.WithoutBanks((*table)->table()));
  return found;
}

FiniteResult FindOptimum(FiniteInstance& instance, const FiniteOptions& options,
                         bool needs_policy) {
  if (instance.model().carries_over())
    return WithBanks(instance, options, needs_policy);
  // Where they fit, the joint states come with tables that users can export.
  const bool apart = FallsApart(instance.model());
  if (instance.average()) {
    FiniteResult counted = ByCounts(instance, options, needs_policy);
    return counted.ok() || !apart ? counted : ByProject(instance, options);
  }
  const auto exact = instance.FindOptimum(options.work_limit(), needs_policy);
  if (absl::IsResourceExhausted(exact.status())) {
    if (apart) return ByProject(instance, options);
    if (instance.classes().size() < instance.model().num_copies())
      return ByCounts(instance, options, needs_policy);
  }
  WCDP_RETURN_IF_ERROR(exact.status());
  Found<FiniteSolution> found({SampleMean((*exact)->start_value)},
                              {.exact = *exact});
  if ((*exact)->policy != nullptr) found.solution.policy = (*exact)->policy;
  return found;
}

absl::StatusOr<Model> StartedIn(const Model& model,
                                const std::vector<int>& states) {
  std::vector<Project> projects;
  for (int c = 0; c < states.size(); ++c) {
    Project& project = projects.emplace_back(model.copy(c));
    project.copies = 1;
    project.initial_state = states[c];
    project.initial_distribution.clear();
  }
  return Model::CreateFrom(model.Frame(), std::move(projects));
}

}  // namespace

FiniteResult RunExact(FiniteInstance& instance, const FiniteOptions& options) {
  return FindOptimum(instance, options, /*needs_policy=*/false);
}

// The policy's value is the optimum, to the precision of that.
FiniteResult RunOptimalPolicy(FiniteInstance& instance,
                              const FiniteOptions& options) {
  FiniteResult found = FindOptimum(instance, options, /*needs_policy=*/true);
  if (found.ok() && AsPolicy(found->solution.policy) == nullptr)
    return TableTooLarge();
  return found;
}

FiniteResult RunLagrangianExcess(FiniteInstance& instance,
                                 const FiniteOptions& options) {
  const Model& model = instance.model();
  WCDP_ASSIGN_OR_RETURN(const auto optimum,
                        instance.FindOptimum(options.work_limit(), false));
  const JointSpace space(model, Group::Whole(model));
  const Transitions transitions(model, Transitions::Draws::kShared);
  const auto excess = [&](int i) -> absl::StatusOr<double> {
    const std::vector<int> states =
        Scenario(transitions, HorizonRule{.truncation = 0},
                 instance.stream().Child(i))
            .InitialStates();
    const double value = optimum->values[kFirstNode][space.Number(states)];
    if (std::abs(value) <= 1e-9 * model.reward_scale())
      return absl::FailedPreconditionError(
          "a start has the optimal value 0, of which there is no percentage");
    WCDP_ASSIGN_OR_RETURN(const Model started, StartedIn(model, states));
    WCDP_ASSIGN_OR_RETURN(
        const Lagrangian bound,
        SolveLagrangian(started, options.lagrangian, options.work_limit()));
    return 100 * (bound.value.SafeBound(started) - value) / std::abs(value);
  };
  if (model.random_start())
    return SamplePolicy(options.evaluation().sample, excess);
  WCDP_ASSIGN_OR_RETURN(const double only, excess(0));
  return Outcome{SampleMean(only)};
}

}  // namespace wcdp
