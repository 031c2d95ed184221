#include "models/finite/model.h"

#include <string>

#include "models/common/testing.h"

namespace wcdp {
namespace {

absl::StatusOr<Model> With(const std::string& action,
                           const std::string& problem = "discount: 0.9",
                           const std::string& project = "",
                           const std::string& budget = "budget: 1") {
  return Model::Create(
      Parse<Problem>(problem + " constraints { name: 'crew' " + budget +
                     " } projects { name: 'pump' " + project +
                     " states { actions { usage: 0 next: [1, 0] } }"
                     " states { name: 'worn' actions { name: 'fix' " +
                     action + " } } }"));
}

constexpr char kGood[] = "usage: 1 next: [1, 0]";

TEST(Model, NamesThePlaceAndTheRule) {
  const std::string place =
      "projects[0] 'pump': states[1] 'worn': actions[0] 'fix': ";
  ExpectError(With("usage: 1 next: [0.5, 0.4]").status(),
              place + "next sums to 0.9");
  ExpectError(With("usage: 1 next: [1.5, -0.5]").status(),
              place + "next[1] is -0.5; it must be at least 0");
  ExpectError(With("usage: 1 next: [1, 0] reward: nan").status(),
              place + "reward is nan; it must be a finite number");
  ExpectError(With("usage: inf next: [1, 0]").status(),
              place + "usage[0] is inf");
  ExpectError(With("usage: 1 next: 1").status(), place + "next has length 1");
  ExpectError(With("next: [1, 0]").status(), place + "usage has length 0");
  ExpectError(With("usage: 1 next: 1 next_states: 2").status(),
              place + "next_states has 2, which is out of range");
  ExpectError(With("reward: -inf").status(),
              "'worn': every action has a reward of -Infinity");
  ExpectError(With("usage: 1 next: [1, 0] reward: inf").status(),
              place + "reward is inf");
  ExpectError(With("usage: 1 next: [1, 0] by_period {}").status(),
              place + "by_period needs a horizon");
  ExpectError(With("usage: 1 next: [1, 0] by_period {} by_period { next: 1 }",
                   "horizon: 2")
                  .status(),
              place + "by_period[1]: next has length 1");
  ExpectError(With(kGood, "discount: 0.9", "states { name: 'lost' }").status(),
              "states[0] 'lost': has no action");
  ExpectError(With(kGood, "discount: 0.9", "initial_state: 2").status(),
              "'pump': initial_state is 2");
  ExpectError(With(kGood, "discount: 0.9", "copies: 2000000").status(),
              "copies is 2000000; it must be at most 1000000");
  ExpectError(With(kGood, "discount: 1").status(),
              "without a horizon it must be below 1");
  ExpectError(With(kGood, "horizon: 0").status(),
              "horizon is 0; it must be at least 1");
  ExpectError(
      With(kGood, "horizon: 3", "", "budget_by_period: [1, 2]").status(),
      "'crew': budget_by_period has length 2");
  ExpectError(With(kGood, "horizon: 3", "", "").status(),
              "'crew': give exactly one of budget");
  ExpectError(
      With(kGood, "horizon: 3", "", "sense: AT_LEAST budget: 5").status(),
      "'crew': cannot be met");
}

TEST(Model, NormalisesRowsAndKeepsThemSparse) {
  const Model model =
      Must(With("usage: 1 next: [0.2499995, 0.75] next_states: [1, 0]"));
  const Stage& stage = model.projects()[0].stages[0];
  EXPECT_TRUE(stage.next_state == NextStates({0, 0, 1}));
  EXPECT_DOUBLE_EQ(stage.probability[1] + stage.probability[2], 1);
  EXPECT_NEAR(stage.probability[1], 0.75, 1e-6);
}

TEST(Model, PeriodsOverrideTheirAction) {
  const Model model =
      Must(With("reward: 1 usage: 1 next: [1, 0] by_period {} by_period { "
                "reward: 5 usage: 2 }",
                "horizon: 2", "copies: 2", "budget_by_period: [2, 3]"));
  EXPECT_EQ(model.discount(), 1);
  EXPECT_EQ(model.copy(1).stage(kFirstNode).reward[1], 1);
  EXPECT_EQ(model.copy(1).stage(Node(1)).reward[1], 5);
  EXPECT_TRUE(model.IsFeasible(kFirstNode, {1, 1}));
  EXPECT_FALSE(model.IsFeasible(Node(1), {1, 1}));
}

TEST(Model, SumsRepeatedNextStates) {
  const Model model =
      Must(With("usage: 1 next: [0.25, 0.25, 0.5] next_states: [1, 0, 1]"));
  EXPECT_TRUE(model.projects()[0].stages[0].next_state ==
              NextStates({0, 0, 1}));
  EXPECT_THAT(model.projects()[0].stages[0].probability,
              testing::ElementsAre(1, 0.25, 0.75));
}

TEST(Model, ForbiddenActionsGoAndTheOthersKeepTheirNumbers) {
  const Model model = Must(Model::Create(
      Parse<Problem>("horizon: 2 projects { states { actions { reward: -inf "
                     "next: 0 } actions { reward: 1 next: 1 } "
                     "actions { next: 1 by_period { reward: 5 } by_period { "
                     "reward: -inf } } } }")));
  const Project& project = model.projects()[0];
  EXPECT_THAT(project.stage(kFirstNode).reward, testing::ElementsAre(1, 5));
  EXPECT_THAT(project.stage(Node(1)).reward, testing::ElementsAre(1, 1));
  EXPECT_EQ(project.FindAction(kFirstNode, 0, 0), std::nullopt);
  EXPECT_EQ(project.FindAction(kFirstNode, 0, 2), 1);
  EXPECT_EQ(project.FindAction(Node(1), 0, 1), 0);
  EXPECT_EQ(project.FindAction(Node(1), 0, 2), std::nullopt);
}

TEST(Model, WhatIsProhibitiveOrUnreachableSetsNoScale) {
  const Model model = Must(Model::Create(Parse<Problem>(
      "discount: 0.9 constraints { budget: 1.5 } projects { copies: 3 "
      "states { actions { reward: 1 usage: 0 next: [1, 0] } actions { reward: "
      "3 usage: 0.75 next: [1, 0] } "
      "actions { reward: -1e11 usage: 0 next: [1, 0] } actions { reward: 90 "
      "usage: 1e9 next: [0, 1] } } "
      "states { actions { reward: 50 usage: 1.25 next: [0, 1] } } }")));
  EXPECT_THAT(model.projects()[0].first_period,
              testing::ElementsAre(0, Project::kNever));
  EXPECT_EQ(model.reward_scale(), 3);
  EXPECT_EQ(model.constraints()[0].scale, 0.75);
  EXPECT_NEAR(model.constraints()[0].tolerance, 0.75e-9, 1e-14);
}

TEST(Model, TheToleranceCoversTheRoundingOfALongSum) {
  const Model model = Must(Model::Create(
      Parse<Problem>("discount: 0.9 constraints { sense: EXACTLY budget: "
                     "100000 } projects { copies: 1000000 "
                     "states { actions { usage: 0.1 next: 1 } actions { usage: "
                     "0 next: 1 } } }")));
  std::vector<int> actions(1000000);
  EXPECT_TRUE(model.IsFeasible(kFirstNode, actions));
  actions[0] = 1;
  EXPECT_FALSE(model.IsFeasible(kFirstNode, actions));
}

}  // namespace
}  // namespace wcdp
