#include <cmath>
#include <string>
#include <vector>

#include "solvers/finite/exact/counts/count_space.h"
#include "solvers/finite/exact/policy_value.h"
#include "solvers/finite/methods/finite_methods.h"
#include "solvers/finite/methods/policy_methods.h"
#include "solvers/finite/policies/fluid/rounding.h"
#include "solvers/finite/policies/ranked_policy.h"
#include "tests/support/finite_fixtures.h"
#include "tests/support/run_method.h"
#include "tests/support/small_problems.h"
#include "tests/support/true_optimum.h"

namespace wcdp {
namespace {

Problem ManyCopies(int copies, int states) {
  Problem problem = SmallBandit(3, 1, states, 0.8);
  problem.mutable_projects(0)->set_copies(copies);
  problem.mutable_constraints(0)->set_budget(std::floor(copies / 4.0));
  return problem;
}

TEST(CountSpace, NumbersEachSpreadOnce) {
  Problem problem = ManyCopies(5, 4);
  *problem.add_projects() = ManyCopies(3, 2).projects(0);
  *problem.add_projects() = problem.projects(0);
  problem.mutable_projects(2)->set_copies(2);
  problem.mutable_projects(2)->set_initial_state(1);
  const Model model = Must(Model::Create(problem));
  const Classes classes = Classes::Merged(model);
  const CountSpace space(classes);
  // Seven copies in four states, and three in two.
  ASSERT_EQ(space.size(), 120 * 4);
  EXPECT_EQ(CountSpreads(classes), space.size());
  for (int number = 0; number < space.size(); ++number) {
    const std::vector<int> counts = space.Read(number);
    EXPECT_THAT(counts, testing::Each(testing::Ge(0)));
    EXPECT_EQ(counts[0] + counts[1] + counts[2] + counts[3], 7);
    EXPECT_EQ(space.Number(counts), number);
  }
}

TEST(SolveByCounts, FindsTheOptimumAndAPolicyThatAttainsIt) {
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Problem problem = SmallProblem(seed / 2, /*finite=*/seed % 2 == 0);
    if (Problem::Project& first = *problem.mutable_projects(0); seed % 3 == 0) {
      first.clear_initial_state();
      first.mutable_initial_distribution()->Resize(first.states_size(),
                                                   1.0 / first.states_size());
    }
    const Model model = Must(Model::Create(problem));
    const CountOptimum optimum =
        Must(SolveByCounts(Classes::Merged(model), 1e12));
    EXPECT_NEAR(optimum.value, TrueOptimum(problem), 1e-8);
    EXPECT_NEAR(Must(ExactPolicyValue(model, *optimum.policy, 1e12)),
                optimum.value, 1e-8);
  }
}

TEST(Counts, MakeAnIndexPolicysValueExact) {
  FiniteInstance instance(Must(Model::Create(ManyCopies(20, 3))),
                          RandomStream(1));
  const SampleMean sampled =
      EstimateOf(instance, "myopic_policy", "policy_scenarios: 2000");
  const SampleMean optimum = EstimateOf(instance, "exact");
  const SampleMean exact =
      EstimateOf(instance, "myopic_policy", "exact_control: true");
  EXPECT_EQ(exact.samples(), 0);
  ExpectSameMean(exact, sampled);
  ExpectAtMost(exact, optimum);
}

TEST(Counts, SimulateAsTheCopiesWould) {
  FiniteInstance instance(Must(Model::Create(ManyCopies(1200, 3))),
                          RandomStream(1));
  const FiniteOptions options = OptionsOf("policy_scenarios: 300");
  const ScorePolicy myopic(instance.model(), instance.knapsack(),
                           RewardScores(instance.model()),
                           Multipliers(1, {0.0}));
  const RankedPolicy ranked(instance.classes(), *myopic.scores());
  const auto saved = ranked.ByCopy(instance.knapsack());
  std::vector<double> work;
  std::vector<SampleMean> values;
  for (const Policy* policy :
       std::vector<const Policy*>{&myopic, saved.get(), &ranked}) {
    const Limits limits;
    values.push_back(Must(EvaluateOn(instance, options, *policy)).estimate);
    work.push_back(limits.work());
  }
  EXPECT_EQ(values[0].value(), values[1].value());
  ExpectSameMean(values[0], values[2]);
  EXPECT_LT(work[2], work[1] / 10);
}

TEST(LpUpdate, IsFeasibleAndEarnsTheSameWarmOrCold) {
  for (int seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    FiniteInstance instance(
        Must(Model::Create(SmallProblem(seed / 2, seed % 2 == 0))),
        RandomStream(1));
    const double optimum = EstimateOf(instance, "exact").value();
    const std::string window = seed % 3 == 0 ? "window: 2 " : "";
    const SampleMean cold = EstimateOf(instance, "lp_update_policy",
                                       window + "exact_control: true");
    EXPECT_EQ(cold.samples(), 0);
    ExpectAtMost(cold, SampleMean(optimum));
    ExpectSameMean(cold, EstimateOf(instance, "lp_update_policy",
                                    window + "policy_scenarios: 30"));
  }
}

TEST(LpUpdate, LooksBeyondWhatTheMultipliersSee) {
  // Waiting pays three times as much, but the crew can serve only one that
  // waits.
  const Problem problem =
      Parse<Problem>(R"(discount: 0.9 constraints { budget: 1 }
    projects { copies: 2
      states { actions { usage: 0 next: [0, 1, 0] } actions { reward: 1 usage: 1 next: [0, 0, 1] } }
      states { actions { usage: 0 next: [0, 0, 1] } actions { reward: 3 usage: 1 next: [0, 0, 1] } }
      states { actions { usage: 0 next: [0, 0, 1] } } })");
  FiniteInstance instance(Must(Model::Create(problem)), RandomStream(1));
  EXPECT_NEAR(
      EstimateOf(instance, "lp_update_policy", "exact_control: true").value(),
      1 + 0.9 * 3, 1e-9);
}

TEST(LpUpdate, NearsTheFluidBoundWithManyCopies) {
  Problem problem = ManyCopies(40000, 4);
  problem.set_horizon(8);
  FiniteInstance instance(Must(Model::Create(problem)), RandomStream(1));
  const double bound = EstimateOf(instance, "lagrangian").value();
  EXPECT_NEAR(EstimateOf(instance, "lp_update_policy").value(), bound,
              1e-4 * bound);
}

TEST(LpUpdate, RandomRoundingKeepsTheMeansAndTheTotal) {
  const Model model = Must(Model::Create(ManyCopies(12, 3)));
  const Classes classes = Classes::Merged(model);
  const std::vector<int> counts = {5, 4, 3};
  const FluidPlan fractions{{3.3, 1.7, 3.4, 0.6, 2.3, 0.7}};
  std::vector<double> means(classes.moves());
  for (int i = 0; i < 100; ++i) {
    FluidPlan plan = fractions;
    RoundAtRandom(classes, kFirstNode, counts, (i + 0.5) / 100, &plan);
    EXPECT_EQ(plan.copies[1] + plan.copies[3] + plan.copies[5], 3);
    for (int move = 0; move < means.size(); ++move) {
      EXPECT_EQ(plan.copies[move], std::floor(plan.copies[move]));
      means[move] += plan.copies[move] / 100;
    }
  }
  EXPECT_THAT(means,
              testing::Pointwise(testing::DoubleNear(1e-9), fractions.copies));
}

TEST(LpUpdate, RandomRoundingIsFeasibleForAnyUsages) {
  for (int seed = 0; seed < 8; ++seed) {
    FiniteInstance instance(
        Must(Model::Create(SmallProblem(seed, seed % 2 == 0))),
        RandomStream(1));
    ExpectAtMost(EstimateOf(instance, "lp_update_policy",
                            "random_rounding: true window: 2 scenarios: 20"),
                 EstimateOf(instance, "exact"));
  }
}

// With one project and a budget that never binds, the LP is the problem itself.
TEST(LpUpdate, WithNoWindowItLooksAheadOnTheLpsValues) {
  Problem problem = SmallBandit(2, 1, 5, 0.9);
  problem.mutable_constraints(0)->set_sense(Problem::Constraint::AT_MOST);
  for (Problem::State& state : *problem.mutable_projects(0)->mutable_states())
    state.mutable_actions(0)->set_reward(state.actions(1).reward() - 0.001);
  FiniteInstance instance(Must(Model::Create(problem)), RandomStream(1));
  const double optimum = EstimateOf(instance, "exact").value();
  const std::string settings = "window: 0 exact_control: true";
  EXPECT_NEAR(EstimateOf(instance, "lp_update_policy", settings).value(),
              optimum, 1e-8);
  EXPECT_LT(EstimateOf(instance, "myopic_policy", settings).value(),
            optimum - 1e-3);
  ExpectError(RunMethod(instance, "lp_update_policy",
                        settings + " drop_terminal_value: true")
                  .status(),
              "window is 0");
}

TEST(LagrangianExcess, IsTheMeanOverProblemsThatStartThere) {
  Problem problem = SmallBandit(1, 2, 2, 0.8);
  const std::string settings = "varying_periods: 1 scenarios: 400";
  double mean = 0;
  for (int start = 0; start < 4; ++start) {
    problem.mutable_projects(0)->set_initial_state(start / 2);
    problem.mutable_projects(1)->set_initial_state(start % 2);
    FiniteInstance instance(Must(Model::Create(problem)), RandomStream(1));
    const double excess =
        100 * EstimateOf(instance, "lagrangian", settings).value() /
            TrueOptimum(problem) -
        100;
    EXPECT_NEAR(EstimateOf(instance, "lagrangian_excess", settings).value(),
                excess, 1e-6);
    mean += excess / 4;
  }
  EXPECT_GT(mean, 0.1);
  for (Problem::Project& project : *problem.mutable_projects()) {
    project.clear_initial_state();
    project.mutable_initial_distribution()->Resize(2, 0.5);
  }
  FiniteInstance instance(Must(Model::Create(problem)), RandomStream(1));
  ExpectSameMean(EstimateOf(instance, "lagrangian_excess", settings),
                 SampleMean(mean));
}

}  // namespace
}  // namespace wcdp
