#include "models/finite/decomposable_bandit.h"

#include <map>
#include <string>
#include <vector>

#include "models/common/testing.h"
#include "models/finite/model.h"

namespace wcdp {
namespace {

Model BanditOf(const std::string& definition) {
  return Must(Model::Create(Must(MakeDecomposableBandit(
      Parse<DecomposableBandit>(definition), RandomStream(1)))));
}

TEST(DecomposableBandit, RewardsAndIdleMovesFollowTheFamily) {
  // Action 4 is idle and action 5 a pull, in the third of four states.
  const Stage rested = BanditOf("family: REG_SAR").copy(0).stages[0];
  EXPECT_EQ(rested.reward[4], 0);
  EXPECT_EQ(rested.reward[5], 7.5);
  const std::vector<double> third = {0, 0, 1, 0};
  EXPECT_EQ(rested.Expect(4, third.data()), 1);
  const Stage restless = BanditOf("family: RSTLS_SBR").copy(0).stages[0];
  EXPECT_DOUBLE_EQ(restless.reward[4], 7.5 / 5);
  EXPECT_LT(restless.Expect(4, third.data()), 1);
}

TEST(DecomposableBandit, RowsAreUniformOnTheSimplex) {
  const Model model = BanditOf("family: RSTLS_SAR arms: 4000 states: 3");
  int large = 0;
  for (const Project& arm : model.projects())
    large += arm.stages[0].probability[0] > 0.5;
  // The chance is 1/4, and the standard deviation 27.
  EXPECT_NEAR(large, 1000, 110);
}

TEST(DecomposableBandit, PermutationsAreEquallyLikely) {
  const Model model =
      BanditOf("family: RSTLS_DET_SBR arms: 3000 states: 3 fixed_start: true");
  EXPECT_TRUE(model.IsDeterministic());
  std::map<std::vector<int>, int> counts;
  for (const Project& arm : model.projects()) {
    const NextStates& next = arm.stages[0].next_state;
    ++counts[{next[1], next[3], next[5]}];
  }
  EXPECT_EQ(counts.size(), 6);
  // The standard deviation is 20.
  for (const auto& [permutation, count] : counts) EXPECT_NEAR(count, 500, 80);
}

}  // namespace
}  // namespace wcdp
