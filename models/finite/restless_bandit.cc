#include "models/finite/restless_bandit.h"

#include "models/common/status_macros.h"
#include "models/finite/random_rows.h"

namespace wcdp {

absl::StatusOr<Problem> MakeRestlessBandit(const RestlessBandit& definition,
                                           const RandomStream& stream) {
  WCDP_RETURN_IF_ERROR(
      CheckDenseSize(definition.projects(), definition.states(), 2));
  Problem problem = EmptyBandit(definition.active());
  problem.set_discount(definition.discount());
  if (definition.has_horizon()) problem.set_horizon(definition.horizon());
  for (int n = 0; n < definition.projects(); ++n) {
    Problem::Project& project = *problem.add_projects();
    for (int x = 0; x < definition.states(); ++x) {
      const RandomStream draws = stream.Child(n).Child(x);
      Problem::State& state = *project.add_states();
      for (const int active : {0, 1}) {
        Problem::Action& action = *state.add_actions();
        action.set_reward(active * draws.Uniform(0));
        action.add_usage(active);
        DrawRow(draws.Child(active), definition.states(), &action);
      }
    }
  }
  return problem;
}

}  // namespace wcdp
