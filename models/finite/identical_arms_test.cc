#include "models/finite/identical_arms.h"

#include <string>

#include "models/common/testing.h"
#include "models/finite/model.h"

namespace wcdp {
namespace {

absl::StatusOr<Problem> ArmsOf(const std::string& definition, int seed = 1) {
  return MakeIdenticalArms(Parse<IdenticalArms>(definition),
                           RandomStream(seed));
}

// Gast and Narasimha print this arm to three decimals.
TEST(IdenticalArms, ARandomArmIsNumPys) {
  const Problem::Project arm = Must(ArmsOf("random { seed: 3 }")).projects(0);
  EXPECT_NEAR(arm.states(0).actions(0).next(0), 0.101, 5e-4);
  EXPECT_NEAR(arm.states(7).actions(1).next(6), 0.376, 5e-4);
  EXPECT_NEAR(arm.states(1).actions(1).reward(), 3.212, 5e-4);
}

TEST(IdenticalArms, ALabelIsPaidForAtTheEnd) {
  const Problem problem =
      Must(ArmsOf("arms: 2 per_arm: true beta { horizon: 2 reward: LABEL }"));
  // After one head the belief's density is 2p, with 3/4 of it above 1/2. A
  // second head, of chance 2/3, makes that 7/8, and a tail 1/2.
  const Problem::State& head = problem.projects(0).states(2);
  EXPECT_EQ(head.actions(0).by_period(0).reward(), 0);
  EXPECT_DOUBLE_EQ(head.actions(0).by_period(1).reward(), 0.75 / 2);
  EXPECT_DOUBLE_EQ(head.actions(1).by_period(1).reward(),
                   (2 * 0.875 + 0.5) / 3 / 2);
}

TEST(IdenticalArms, StartsAsAsked) {
  const auto model = [](const std::string& start, int seed = 1) {
    return Must(Model::Create(
        Must(ArmsOf("arms: 5 random { states: 4 } " + start, seed))));
  };
  EXPECT_THAT(model("start_counts: [2, 0, 3]").InitialStates(),
              testing::ElementsAre(0, 0, 2, 2, 2));
  EXPECT_EQ(model("start: UNIFORM").copy(4).Starts().size(), 4);
  EXPECT_EQ(model("start: RANDOM_SHARES").num_copies(), 5);
  EXPECT_NE(model("start: RANDOM_SHARES").InitialStates(),
            model("start: RANDOM_SHARES", 2).InitialStates());
}

TEST(IdenticalArms, NamesWhatIsWrong) {
  ExpectError(ArmsOf("").status(), "the arm is missing");
  ExpectError(ArmsOf("random {} start_counts: [4, 5]").status(),
              "start_counts puts 9 arms in 2 states, but there are 10 arms");
  ExpectError(ArmsOf("problem { projects {} }").status(),
              "1 projects and 0 constraints");
  ExpectError(
      ArmsOf("start: UNIFORM problem { projects {} constraints {} }").status(),
      "the arm has no states");
}

}  // namespace
}  // namespace wcdp
