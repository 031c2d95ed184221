#include "solvers/finite/lagrangian/lagrangian_index.h"

#include <cmath>

#include "models/common/testing.h"
#include "solvers/finite/lagrangian/lagrangian.h"

namespace wcdp {
namespace {

SeparablePenalty PenaltyAt(const Model& model, double price) {
  const Lagrangian lagrangian =
      EvaluateLagrangian(model, Multipliers(1, {price}));
  return {model, lagrangian.value, lagrangian.multipliers, true};
}

// At a price of 1, H is 0 in the spent state 2. State 1 earns 5 - 1 = 4 once.
// State 0 earns 2 - 1 + 0.5 * 4 = 3 by acting. Resting stays put, so the
// indices are 2 + 0.5 * 4 - 0.5 * 3 = 2.5 and 5 - 0.5 * 4 = 3.
TEST(LagrangianIndex, IsTheGainFromActingBeforeItsPrice) {
  const Model model = Must(Model::Create(
      Parse<Problem>("discount: 0.5 constraints { budget: 1 } projects { "
                     "states { actions { usage: 0 next: [1, 0, 0] } actions { "
                     "reward: 2 usage: 1 next: [0, 1, 0] } } "
                     "states { actions { reward: 5 usage: 1 next: [0, 0, 1] } "
                     "actions { usage: 0 next: [0, 1, 0] } } "
                     "states { actions { usage: 0 next: [0, 0, 1] } } }")));
  const SeparablePenalty penalty = PenaltyAt(model, 1);
  EXPECT_THAT(LagrangianIndex(model, penalty, 0, kFirstNode),
              testing::ElementsAre(testing::DoubleNear(2.5, 1e-12),
                                   testing::DoubleNear(3, 1e-12), -HUGE_VAL));
  EXPECT_THAT(RankStates(model, penalty, 0, kFirstNode),
              testing::ElementsAre(1, 2, 0));
}

// With no future, Q is the reward. State 0 gains most, but state 1 gains more
// for each unit of load, and state 2 cannot avoid some.
TEST(LagrangianIndex, TakesTheBestHeavierActionAndRanksByLoad) {
  const Model model = Must(Model::Create(
      Parse<Problem>("discount: 0 constraints { budget: 4 } projects { "
                     "states { actions { reward: 1 usage: 0 next: [1, 0, 0] } "
                     "actions { reward: 2 usage: 2 next: [1, 0, 0] } actions { "
                     "reward: 9 usage: 4 next: [1, 0, 0] } } "
                     "states { actions { usage: 0 next: [1, 0, 0] } actions { "
                     "reward: 3 usage: 1 next: [1, 0, 0] } } "
                     "states { actions { usage: 1 next: [1, 0, 0] } actions { "
                     "reward: -1 usage: 2 next: [1, 0, 0] } } }")));
  const SeparablePenalty penalty = PenaltyAt(model, 1);
  EXPECT_THAT(LagrangianIndex(model, penalty, 0, kFirstNode),
              testing::ElementsAre(8, 3, -1));
  EXPECT_THAT(RankStates(model, penalty, 0, kFirstNode),
              testing::ElementsAre(0, 1, 2));
}

}  // namespace
}  // namespace wcdp
