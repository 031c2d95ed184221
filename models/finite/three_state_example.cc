#include "models/finite/three_state_example.h"

namespace wcdp {

absl::StatusOr<Problem> MakeThreeStateExample(
    const ThreeStateExample& definition, const RandomStream& /*unused*/) {
  struct Row {
    double reward;
    double usage;
    int next;
  };
  const double c = definition.c();
  const Row table[3][2] = {{{0, 0, 2}, {0, 0, 1}},
                           {{0, 0, 1}, {c * (2 + definition.l()), 2, 1}},
                           {{0, 0, 2}, {c, definition.safe_usage(), 2}}};
  Problem problem;
  problem.set_discount(definition.discount());
  problem.add_constraints()->set_budget(1);
  Problem::Project& project = *problem.add_projects();
  for (const auto& rows : table) {
    Problem::State& state = *project.add_states();
    for (const Row& row : rows) {
      Problem::Action& action = *state.add_actions();
      action.set_reward(row.reward);
      action.add_usage(row.usage);
      action.add_next_states(row.next);
      action.add_next(1);
    }
  }
  return problem;
}

}  // namespace wcdp
