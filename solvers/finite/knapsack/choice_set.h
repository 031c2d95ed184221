#ifndef WCDP_SOLVERS_FINITE_KNAPSACK_CHOICE_SET_H_
#define WCDP_SOLVERS_FINITE_KNAPSACK_CHOICE_SET_H_

#include "absl/types/span.h"
#include "models/finite/model.h"

namespace wcdp {

// What one copy may choose from: the actions from `begin` up to `end`.
struct ChoiceSet {
  static ChoiceSet InState(const Project& project, Node node, int state,
                           const double* scores) {
    return {&project.stage(node), scores, project.first_action[state],
            project.first_action[state + 1]};
  }

  const Stage* stage;
  // Indexed by action.
  const double* scores;
  int begin;
  int end;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_KNAPSACK_CHOICE_SET_H_
