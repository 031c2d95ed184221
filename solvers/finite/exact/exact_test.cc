#include "solvers/finite/exact/exact.h"

#include <cmath>
#include <optional>
#include <vector>

#include "models/common/random.h"
#include "models/common/testing.h"
#include "solvers/finite/exact/policy_value.h"

namespace wcdp {
namespace {

// Each of three actions has these many successors, within `reach` of its state,
// and with a chance of 1e-4 jumps anywhere if `jumps`.
Problem Wandering(int states, int successors, int reach, bool jumps,
                  double discount) {
  Problem problem;
  problem.set_discount(discount);
  Problem::Project& project = *problem.add_projects();
  for (int x = 0; x < states; ++x) {
    Problem::State& state = *project.add_states();
    for (int a = 0; a < 3; ++a) {
      const RandomStream draws = RandomStream(x).Child(a);
      Problem::Action& action = *state.add_actions();
      action.set_reward(draws.Uniform(0, 1) - 0.7);
      const double jump = jumps ? 1e-4 : 0;
      for (int k = 0; k < successors; ++k) {
        const int move = static_cast<int>(draws.Uniform(k) * (2 * reach + 1));
        action.add_next_states((x + states - reach + move) % states);
        action.add_next((1 - jump) / successors);
      }
      action.add_next_states(static_cast<int>(draws.Uniform(0, 2) * states));
      action.add_next(jump);
    }
  }
  return problem;
}

// The values solve Bellman's equation, and the policy attains them.
void ExpectOptimal(const Problem& problem) {
  const Model model = Must(Model::Create(problem));
  const ExactValue exact = Must(SolveExactly(model, 1e11, {.policy = true}));
  const std::vector<double>& values = exact.values[kFirstNode];
  const Project& project = model.projects()[0];
  const Stage& stage = project.stages[0];
  const double rounding =
      1e-10 * std::abs(exact.start_value) * (1 - model.discount()) + 1e-11;
  for (int x = 0; x < values.size(); ++x) {
    const auto value = [&](int a) {
      return stage.reward[a] +
             model.discount() * stage.Expect(a, values.data());
    };
    int chosen = 0;
    ASSERT_TRUE(exact.policy->Choose(kFirstNode, {x}, {&chosen, 1}).ok());
    ASSERT_NEAR(value(chosen), values[x], rounding);
    for (const int a : project.Actions(x))
      ASSERT_LE(value(a), values[x] + rounding);
  }
}

TEST(PolicyIteration, SolvesChainsThatMixFastSlowlyOrNever) {
  for (const double discount : {0.0, 0.9, 0.9999}) {
    SCOPED_TRACE(discount);
    ExpectOptimal(Wandering(40, 400, 20, false, discount));
    ExpectOptimal(Wandering(500, 4, 250, false, discount));
    ExpectOptimal(Wandering(500, 3, 1, false, discount));
    ExpectOptimal(Wandering(500, 1, 9, false, discount));
    // This one fills in.
    ExpectOptimal(Wandering(1500, 3, 2, true, discount));
  }
}

TEST(PolicyIteration, AvoidsAStateWithNoFeasibleAction) {
  const Model model = Must(Model::Create(Parse<Problem>(R"(discount: 0.999
    constraints { budget: 1 }
    projects {
      states { actions { reward: 9 usage: 0 next: [0.999999, 0, 1e-6, 0] }
               actions { reward: 1 usage: 1 next: [0, 1, 0, 0] } }
      states { actions { reward: 2 usage: 0 next: [1, 0, 0, 0] }
               actions { reward: 9 usage: 2 next: [1, 0, 0, 0] } }
      states { actions { reward: 9 usage: 0 next: [0, 0, 0, 1] } }
      states { actions { reward: 9 usage: 2 next: [1, 0, 0, 0] } } })")));
  const ExactValue exact = Must(SolveExactly(model, 1e11, {.policy = true}));
  EXPECT_NEAR(exact.start_value, (1 + 2 * 0.999) / (1 - 0.999 * 0.999), 1e-7);
  EXPECT_EQ(exact.values[kFirstNode][2], -HUGE_VAL);
  EXPECT_NEAR(Must(ExactPolicyValue(model, *exact.policy, 1e11)),
              exact.start_value, 1e-7);
}

}  // namespace
}  // namespace wcdp
