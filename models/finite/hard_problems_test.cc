#include "models/finite/hard_problems.h"

#include <array>
#include <string>

#include "models/common/testing.h"
#include "models/finite/model.h"

namespace wcdp {
namespace {

Problem Member(int family, int projects, int seed) {
  HardProblem definition;
  definition.set_family(static_cast<HardProblem::Family>(family));
  definition.set_projects(projects);
  return Must(MakeHardProblem(definition, RandomStream(seed)));
}

TEST(HardProblem, EachFamilyIsValidAndFollowsItsSeed) {
  constexpr std::array<double, 8> kFirstBudgets = {12, 12, 6,  6,
                                                   45, 12, 10, 195};
  constexpr std::array<int, 8> kActions = {15, 15, 10, 10, 15, 13, 30, 15};
  for (int family = 0; family <= HardProblem::Family_MAX; ++family) {
    SCOPED_TRACE(family);
    const Problem problem = Member(family, 30, 1);
    const Model model = Must(Model::Create(problem));
    EXPECT_EQ(model.num_copies(), 30);
    EXPECT_EQ(model.constraints()[0].budget(kFirstNode), kFirstBudgets[family]);
    EXPECT_EQ(model.copy(0).num_actions(), kActions[family]);
    EXPECT_EQ(model.IsDeterministic(), family == HardProblem::CLOCKWORK);
    const std::string first = problem.projects(0).DebugString();
    EXPECT_EQ(Member(family, 1, 1).projects(0).DebugString(), first);
    EXPECT_NE(Member(family, 1, 2).projects(0).DebugString(), first);
  }
}

// A posterior mean is a martingale, which holds only if each row leads to the
// right states.
TEST(HardProblem, ATrialsMeanStaysTheSameOnAverage) {
  const Model model = Must(Model::Create(Member(HardProblem::TRIALS, 1, 1)));
  const Stage& stage = model.copy(0).stage(kFirstNode);
  std::array<double, 15> means;
  for (int x = 0; x < means.size(); ++x) means[x] = stage.reward[2 * x + 1];
  for (int x = 0; x < means.size(); ++x)
    EXPECT_NEAR(stage.Expect(2 * x + 1, means.data()), means[x], 1e-14);
  EXPECT_EQ(model.copy(0).first_period[14], 4);
}

}  // namespace

}  // namespace wcdp
