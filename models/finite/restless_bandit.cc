#include "models/finite/restless_bandit.h"

#include "models/common/status_macros.h"
#include "models/finite/random_rows.h"

namespace wcdp {
namespace {

absl::StatusOr<Problem> MakeFrame(const RestlessBandit& definition) {
  WCDP_RETURN_IF_ERROR(
      CheckDenseSize(definition.projects(), definition.states(), 2));
  Problem problem = EmptyBandit(definition.active());
  problem.set_discount(definition.discount());
  if (definition.has_horizon()) problem.set_horizon(definition.horizon());
  return problem;
}

void DrawProject(int states, const RandomStream& stream,
                 Problem::Project* project) {
  for (int x = 0; x < states; ++x) {
    const RandomStream draws = stream.Child(x);
    Problem::State& state = *project->add_states();
    for (const int active : {0, 1}) {
      Problem::Action& action = *state.add_actions();
      action.set_reward(active * draws.Uniform(0));
      action.add_usage(active);
      DrawRow(draws.Child(active), states, &action);
    }
  }
}

}  // namespace

absl::StatusOr<Problem> MakeRestlessBandit(const RestlessBandit& definition,
                                           const RandomStream& stream) {
  WCDP_ASSIGN_OR_RETURN(Problem problem, MakeFrame(definition));
  for (int n = 0; n < definition.projects(); ++n)
    DrawProject(definition.states(), stream.Child(n), problem.add_projects());
  return problem;
}

absl::StatusOr<Model> MakeRestlessBanditModel(const RestlessBandit& definition,
                                              const RandomStream& stream) {
  WCDP_ASSIGN_OR_RETURN(const Problem frame, MakeFrame(definition));
  Problem::Project project;
  return Model::CreateFrom(
      frame, definition.projects(), [&](int n, int64_t* numbers) {
        project.Clear();
        DrawProject(definition.states(), stream.Child(n), &project);
        return At(Place("projects", n, ""),
                  ReadProject(frame, project, numbers));
      });
}

}  // namespace wcdp
