#include "models/finite/field/field_problems.h"

#include <array>
#include <string>
#include <vector>

#include "models/common/testing.h"
#include "models/finite/model.h"

namespace wcdp {
namespace {

Problem FieldMember(int family, int projects, int seed) {
  FieldProblem definition;
  definition.set_family(static_cast<FieldProblem::Family>(family));
  definition.set_projects(projects);
  return Must(MakeFieldProblem(definition, RandomStream(seed)));
}

TEST(FieldProblem, EachFamilyIsValidAndFollowsItsSeed) {
  constexpr std::array kStates = {40, 57, 7, 20, 11,  232,
                                  12, 21, 9, 48, 190, 30};
  constexpr std::array kConstraints = {1, 1, 1, 5, 2, 1, 2, 2, 2, 4, 1, 3};
  for (int family = 0; family <= FieldProblem::Family_MAX; ++family) {
    SCOPED_TRACE(family);
    const Problem problem = FieldMember(family, 30, 1);
    const Model model = Must(Model::Create(problem));
    EXPECT_EQ(model.num_copies(), 30);
    EXPECT_EQ(model.copy(0).num_states(), kStates[family]);
    EXPECT_EQ(model.num_constraints(), kConstraints[family]);
    const std::string first = problem.projects(0).DebugString();
    EXPECT_EQ(FieldMember(family, 1, 1).projects(0).DebugString(), first);
    EXPECT_NE(FieldMember(family, 1, 2).projects(0).DebugString(), first);
  }
}

// A posterior mean is a martingale, which holds only if each row has the right
// chances and states. A product's sales are capped, which lowers it a little.
TEST(FieldProblem, WhatIsLearntStaysTheSameOnAverage) {
  for (const auto family : {FieldProblem::ASSORTMENT, FieldProblem::BREEDING}) {
    const Model model = Must(Model::Create(FieldMember(family, 4, 1)));
    const Project& project = model.copy(0);
    const Stage& stage = project.stage(kFirstNode);
    std::vector<double> means(project.num_states());
    for (int x = 0; x < means.size(); ++x)
      means[x] = stage.reward[project.first_action[x] + 1];
    const double tolerance = family == FieldProblem::BREEDING ? 1e-12 : 0.03;
    for (const int x : {0, 1, 2}) {
      for (const int a : project.Actions(x))
        EXPECT_NEAR(stage.Expect(a, means.data()) / means[x], 1, tolerance);
    }
  }
}

}  // namespace
}  // namespace wcdp
