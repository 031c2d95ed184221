#include "solvers/finite/information/inner/by_graph/rounded_grid.h"

#include <algorithm>
#include <vector>

#include "models/common/testing.h"
#include "tests/support/brute_force.h"
#include "tests/support/small_problems.h"

namespace wcdp {
namespace {

// Whether the grid lets these actions through, each counted within its state.
bool Admits(const ClassLayout& layout, const RoundedGrid& grid, int period,
            const BruteForce::Joint& states, const BruteForce::Joint& listed) {
  const Model& model = layout.model();
  int cell = grid.cells()[0];
  for (int c = 0; c < states.size(); ++c) {
    const int action =
        *model.copy(c).FindAction(Node(period), states[c], listed[c]);
    cell += grid.offsets(
        model.project_of(c),
        Node(period))[layout.classes(c, Node(period)).class_of[action]];
    EXPECT_LT(cell, grid.budgets().table_size());
    if (!std::binary_search(grid.cells().begin(), grid.cells().end(), cell))
      return false;
  }
  int goals = 0;
  grid.budgets().ForEachGoal(Node(period),
                             [&](int goal) { goals += goal == cell; });
  return goals == 1;
}

bool AllUsable(const Model& model, int period, const BruteForce::Joint& states,
               const BruteForce::Joint& listed) {
  for (int c = 0; c < states.size(); ++c) {
    const auto action =
        model.copy(c).FindAction(Node(period), states[c], listed[c]);
    if (!action || !model.copy(c).usable[*action]) return false;
  }
  return true;
}

TEST(RoundedGrid, OutwardKeepsEveryFeasibleActionAndExactKeepsNoOther) {
  int exact = 0, rounded = 0, refused = 0;
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = SmallProblem(seed / 2, /*finite=*/seed % 2 == 1);
    const Model model = Must(Model::Create(problem));
    const ClassLayout layout(model);
    const BruteForce brute(problem);
    for (const int cells : {12, 60, 2000}) {
      const auto grid =
          RoundedGrid::Create(layout, cells, RoundedGrid::Rounding::kOutward);
      if (!grid) continue;
      EXPECT_LE(grid->cells().size(), cells);
      ++(grid->exact() ? exact : rounded);
      for (int t = 0; t < model.num_stages(); ++t) {
        for (const auto& states : brute.states()) {
          for (const auto& actions : brute.Actions(t, states, false)) {
            if (!AllUsable(model, t, states, actions)) continue;
            const bool admitted = Admits(layout, *grid, t, states, actions);
            const bool feasible = brute.IsFeasible(t, states, actions);
            ASSERT_TRUE(grid->exact() ? admitted == feasible
                                      : admitted || !feasible);
            refused += !admitted && !grid->exact();
          }
        }
      }
    }
  }
  EXPECT_GT(exact, 30);
  EXPECT_GT(rounded, 30);
  EXPECT_GT(refused, 300);
}

}  // namespace

}  // namespace wcdp
