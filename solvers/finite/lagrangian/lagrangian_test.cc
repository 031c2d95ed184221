#include "solvers/finite/lagrangian/lagrangian.h"

#include "models/common/testing.h"
#include "models/finite/hard_problems.h"
#include "models/finite/identical_arms.h"
#include "solvers/common/limits.h"
#include "solvers/finite/lagrangian/lagrangian_cuts.h"
#include "solvers/finite/lagrangian/lagrangian_interior.h"
#include "solvers/finite/lagrangian/lagrangian_lp.h"
#include "solvers/finite/lagrangian/lagrangian_smoothing.h"
#include "solvers/finite/lagrangian/pool_multiples.h"
#include "solvers/finite/mdp/priced_project.h"
#include "tests/support/small_problems.h"

namespace wcdp {
namespace {

double WeightedBound(const Model& model, const Multipliers& multipliers,
                     Weights weights) {
  const SeparableValue value = EvaluateLagrangian(model, multipliers).value;
  double sum = value.constant[kFirstNode];
  for (int c = 0; c < model.num_copies(); ++c)
    sum += Dot(StartDistribution(model.copy(c), weights),
               value.projects[model.project_of(c)][kFirstNode]);
  return sum;
}

TEST(Lagrangian, TheLpAgreesWithPolicyIterationAndTheOtherMethods) {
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
          Must(CuttingPlanes(model, stages, weights).Fit());
      EXPECT_EQ(cuts.stop_reason, CONVERGED);
      EXPECT_NEAR(lp.objective, WeightedBound(model, cuts.multipliers, weights),
                  1e-6)
          << seed;
      const MultiplierFit interior =
          InteriorFit::Pose(model, stages, weights, HUGE_VAL)
              .value()
              .Solve(HUGE_VAL);
      EXPECT_EQ(interior.stop_reason, CONVERGED) << seed;
      EXPECT_NEAR(lp.objective, interior.objective, 1e-6) << seed;
      EXPECT_NEAR(lp.objective,
                  WeightedBound(model, interior.multipliers, weights), 1e-6)
          << seed;
    }
  }
}

TEST(Lagrangian, SmoothingFindsTheLpsBoundOrSaysWhatRemains) {
  int converged = 0, tried = 0;
  for (int seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    HardProblem hard;
    hard.set_family(static_cast<HardProblem::Family>(seed % 8));
    Problem problem = seed < 16
                          ? Must(MakeHardProblem(hard, RandomStream(seed)))
                          : SmallProblem(seed, /*finite=*/seed % 2 == 0);
    if (!problem.has_horizon()) problem.set_horizon(12);
    const Model model = Must(Model::Create(problem));
    if (model.constraints().empty()) continue;
    ++tried;
    const Weights weights =
        seed % 3 == 0 ? Weights::kUniform : Weights::kInitialState;
    const double least =
        Must(FitMultipliersByLp(model, problem.horizon(), weights)).objective;
    const std::optional<MultiplierFit> fit =
        FitMultipliersBySmoothing(model, problem.horizon(), weights, HUGE_VAL);
    ASSERT_TRUE(fit.has_value());
    if (fit->stop_reason != CONVERGED && !fit->remaining) continue;
    converged += fit->stop_reason == CONVERGED;
    const double rounding = 1e-7 * (std::abs(least) + model.reward_scale());
    EXPECT_NEAR(WeightedBound(model, fit->multipliers, weights), least,
                fit->remaining.value_or(0) + rounding);
  }
  EXPECT_GE(converged, 0.9 * tried);
}

// Only the LP gives occupancies.
TEST(Lagrangian, LeavesALargeLpToTheOtherMethods) {
  const Model model = Must(Model::Create(Must(MakeIdenticalArms(
      Parse<IdenticalArms>("arms: 3 beta { horizon: 23 }"), RandomStream(1)))));
  const Lagrangian smoothed = Must(SolveLagrangian(model, {}, 1e10));
  const Lagrangian by_lp = Must(SolveLagrangian(
      model, {.solver = LagrangianOptions::Solver::kOneLp}, 1e12));
  EXPECT_FALSE(smoothed.occupancies.has_value());
  EXPECT_TRUE(by_lp.occupancies.has_value());
  EXPECT_NEAR(smoothed.value.AtStart(model) / by_lp.value.AtStart(model), 1,
              1e-7);
}

// HiGHS gives this value for the LP.
TEST(Lagrangian, ConvergesOnTwoBernoulliArmsOverSixtyPeriods) {
  const Model model = Must(Model::Create(Must(MakeIdenticalArms(
      Parse<IdenticalArms>("arms: 2 beta { horizon: 60 }"), RandomStream(1)))));
  const Lagrangian lagrangian = Must(SolveLagrangian(model, {}, 1e10));
  EXPECT_EQ(lagrangian.stop_reason, CONVERGED);
  EXPECT_NEAR(lagrangian.value.AtStart(model), 42.394362652, 1e-6);
}

Model LongBandit(int horizon, double budget) {
  Problem problem = SmallBandit(1, 3, 3, 1);
  problem.set_horizon(horizon);
  problem.mutable_constraints(0)->set_sense(Problem::Constraint::AT_MOST);
  problem.mutable_constraints(0)->set_budget(budget);
  return Must(Model::Create(problem));
}

TEST(Lagrangian, WorkGrowsInProportionToALongHorizon) {
  const auto work = [](int horizon) {
    const Limits limits;
    EXPECT_EQ(Must(SolveLagrangian(LongBandit(horizon, 1), {})).stop_reason,
              CONVERGED);
    return limits.work();
  };
  EXPECT_LT(work(10000), 15 * work(1000));
}

TEST(Lagrangian, GivesABudgetWithRoomAPriceOfExactlyZero) {
  const Model model = LongBandit(50, 4);
  const MultiplierFit fit =
      InteriorFit::Pose(model, 50, Weights::kInitialState, HUGE_VAL)
          .value()
          .Solve(HUGE_VAL);
  EXPECT_THAT(fit.multipliers.stages, testing::Each(testing::ElementsAre(0)));
}

TEST(Lagrangian, StillGivesABoundWhenTheWorkRunsOut) {
  const Model model = LongBandit(1000, 1);
  const double least = Must(SolveLagrangian(model, {})).value.AtStart(model);
  for (const double work_limit : {1.0, 1e6, 1.5e7}) {
    const Lagrangian early = Must(SolveLagrangian(model, {}, work_limit));
    EXPECT_EQ(early.stop_reason, ITERATION_LIMIT) << work_limit;
    EXPECT_GT(early.value.AtStart(model), least);
  }
}

// The one project can work only every other period, and must always work.
TEST(Lagrangian, FindsThatTheBudgetsCannotHoldOverALongHorizon) {
  const Model model = Must(Model::Create(Parse<Problem>(R"pb(
    horizon: 6000
    constraints { sense: AT_LEAST budget: 1 }
    projects {
      states {
        actions {
          reward: 1
          usage: 0
          next: [ 1, 0 ]
        }
        actions {
          usage: 1
          next: [ 0, 1 ]
        }
      }
      states {
        actions {
          usage: 0
          next: [ 1, 0 ]
        }
      }
    })pb")));
  ExpectError(SolveLagrangian(model, {}).status(), "even on average");
}

// Five sizes of each of two projects, from different starts.
TEST(Lagrangian, PoolsMultiplesAndNothingElse) {
  const Problem kinds = SmallBandit(1, 2, 4, 0.9);
  Problem problem = Parse<Problem>("horizon: 6 constraints { budget: 9 }");
  for (int n = 0; n < 10; ++n) {
    Problem::Project& project = *problem.add_projects() = kinds.projects(n % 2);
    project.set_copies(1 + n % 3);
    project.set_initial_state(n % 4);
    for (Problem::State& state : *project.mutable_states()) {
      for (Problem::Action& action : *state.mutable_actions()) {
        action.set_reward(action.reward() * (0.3 * n + 0.7));
        action.set_usage(0, action.usage(0) * (0.3 * n + 0.7));
      }
    }
  }
  problem.mutable_projects(9)
      ->mutable_states(0)
      ->mutable_actions(1)
      ->set_reward(50);
  const Model model = Must(Model::Create(problem)),
              pooled = PoolMultiples(model).value();
  EXPECT_EQ(pooled.num_projects(), 3);
  const MultiplierFit fit =
      Must(FitMultipliersByLp(pooled, 6, Weights::kInitialState));
  EXPECT_GT(fit.multipliers[kFirstNode][0], 0);
  EXPECT_NEAR(
      WeightedBound(model, fit.multipliers, Weights::kInitialState),
      Must(FitMultipliersByLp(model, 6, Weights::kInitialState)).objective,
      1e-8);
  EXPECT_FALSE(PoolMultiples(Must(Model::Create(kinds))).has_value());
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
