#include "solvers/finite/lagrangian/lagrangian.h"

#include "models/common/testing.h"
#include "solvers/finite/lagrangian/lagrangian_cuts.h"
#include "solvers/finite/lagrangian/lagrangian_lp.h"
#include "solvers/finite/lagrangian/priced_project.h"
#include "tests/support/small_problems.h"

namespace wcdp {
namespace {

double WeightedBound(const Model& model, const Multipliers& multipliers,
                     Weights weights) {
  const SeparableValue value = EvaluateLagrangian(model, multipliers).value;
  double sum = value.constant[0];
  for (int c = 0; c < model.num_copies(); ++c)
    sum += Dot(StartDistribution(model.copy(c), weights),
               value.projects[model.project_of(c)][0]);
  return sum;
}

TEST(Lagrangian, TheLpAgreesWithPolicyIterationAndWithCuttingPlanes) {
  for (int seed = 0; seed < 60; ++seed) {
    const Model model =
        Must(Model::Create(seed < 50 ? SmallProblem(seed, seed % 5 == 0)
                                     : SmallBandit(seed, 30, 10, 0.98, 3)));
    const int stages = model.horizon().value_or(1 + seed % 3);
    for (const auto weights : {Weights::kInitialState, Weights::kUniform}) {
      const MultiplierFit lp = Must(FitMultipliersByLp(model, stages, weights));
      EXPECT_NEAR(lp.objective, WeightedBound(model, lp.multipliers, weights),
                  1e-7)
          << seed;
      if (model.constraints().empty()) continue;
      const MultiplierFit cuts =
          Must(FitMultipliersByCuts(model, stages, weights));
      EXPECT_EQ(cuts.stop_reason, CONVERGED);
      EXPECT_NEAR(lp.objective, WeightedBound(model, cuts.multipliers, weights),
                  1e-6)
          << seed;
    }
  }
}

TEST(Lagrangian, IgnoresPeriodsThatAreDiscountedToNothing) {
  Problem problem = SmallBandit(1, 3, 3, 0.5);
  problem.set_horizon(60);
  const Model model = Must(Model::Create(problem));
  EXPECT_NEAR(
      Must(SolveLagrangian(model, {})).value.AtStart(model),
      Must(FitMultipliersByLp(model, 60, Weights::kInitialState)).objective,
      1e-7);
}

// A cycle of 500 states pays 1 in state 0, so it is worth 1 / (1 - 0.99^500).
TEST(Lagrangian, SolvesALargeSparseProject) {
  auto problem = Parse<Problem>("discount: 0.99 projects {}");
  for (int x = 0; x < 500; ++x) {
    Problem::Action& action =
        *problem.mutable_projects(0)->add_states()->add_actions();
    action.set_reward(x == 0);
    action.add_next_states((x + 1) % 500);
    action.add_next(1);
  }
  const Model model = Must(Model::Create(problem));
  EXPECT_NEAR(Must(SolveLagrangian(model, {})).value.AtStart(model),
              1 / (1 - std::pow(0.99, 500)), 1e-9);
}

// Working earns 3 and uses 2 of a budget of 1. At price m the bound is
// (m + max(0, 3 - 2m)) / (1 - 0.5).
TEST(Lagrangian, TakesGivenMultipliersOfTheRightSign) {
  const Model model = Must(Model::Create(Parse<Problem>(R"pb(
    discount: 0.5
    constraints { budget: 1 }
    projects {
      states {
        actions { usage: 0 next: 1 }
        actions { reward: 3 usage: 2 next: 1 }
      }
    })pb")));
  EXPECT_NEAR(
      Must(SolveLagrangian(model, {.multipliers = {1}})).value.AtStart(model),
      4, 1e-12);
  EXPECT_NEAR(Must(SolveLagrangian(model, {})).value.AtStart(model), 3, 1e-9);
  ExpectError(SolveLagrangian(model, {.multipliers = {-1}}).status(),
              "at least 0");
  ExpectError(SolveLagrangian(model, {.multipliers = {1, 2}}).status(),
              "length 2");
}

}  // namespace
}  // namespace wcdp
