#include "solvers/finite/methods/lagrangian_excess.h"

#include <cmath>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"

namespace wcdp {
namespace {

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

absl::StatusOr<Found<FiniteSolution>> RunLagrangianExcess(
    FiniteInstance& instance, const FiniteOptions& options) {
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
    const double value = optimum->values[0][space.Number(states)];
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
