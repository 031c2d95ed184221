#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "absl/strings/str_format.h"
#include "models/common/message_file.h"
#include "solvers/finite/methods/finite_methods.h"
#include "solvers/finite/methods/finite_options.h"
#include "solvers/finite/policies/indices/whittle.h"
#include "tests/support/run_method.h"
#include "tests/support/small_problems.h"
#include "tests/support/true_optimum.h"

namespace wcdp {
namespace {

Problem ThreeStateArms(int arms) {
  Problem problem;
  EXPECT_TRUE(ReadMessage("examples/three_states.textproto", &problem).ok());
  problem.mutable_projects(0)->set_copies(arms);
  problem.mutable_constraints(0)->set_budget(0.4 * arms);
  return problem;
}

Problem Averaged(Problem problem) {
  problem.set_criterion(Problem::AVERAGE);
  problem.clear_discount();
  return problem;
}

absl::StatusOr<Outcome> Under(const Problem& problem, const std::string& method,
                              const std::string& settings = "", int seed = 1) {
  FiniteInstance instance(Must(Model::Create(problem)), RandomStream(seed));
  Settings all = TightSettings();
  all.MergeFrom(Parse<Settings>(settings));
  return RunMethod(instance, method, all);
}

double GainOf(const Problem& problem, const std::string& method) {
  const SampleMean gain = Must(Under(problem, method)).estimate;
  EXPECT_EQ(gain.samples(), 0) << method;
  return gain.value();
}

// A machine earns 1, until with this chance it breaks for good.
Problem Doomed(double chance, int copies) {
  return Parse<Problem>(
      absl::StrFormat(R"(criterion: AVERAGE projects { copies: %d
    states { actions { reward: 1 next: [%.17g, %.17g] } }
    states { actions { reward: 0.25 next: [0, 1] } } })",
                      copies, 1 - chance, chance));
}

// The reference values are from an independent program.
TEST(AverageReward, ThreeStateArms) {
  EXPECT_NEAR(GainOf(ThreeStateArms(10), "lagrangian") / 10, 0.1238002, 5e-8);
  EXPECT_NEAR(GainOf(ThreeStateArms(10), "exact") / 10, 0.1156218, 5e-8);
  EXPECT_NEAR(GainOf(ThreeStateArms(20), "exact") / 20, 0.1189667, 5e-8);
  EXPECT_NEAR(GainOf(ThreeStateArms(30), "exact") / 30, 0.1202702, 5e-8);
  EXPECT_NEAR(GainOf(ThreeStateArms(10), "whittle_policy") / 10, 0.1140130,
              5e-8);
}

TEST(AverageReward, EveryLineIsOnItsSideOfBruteForce) {
  int sampled = 0;
  for (int seed = 0; seed < 20; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = Averaged(SmallProblem(seed, /*finite=*/false));
    const SampleMean optimum(TrueOptimum(problem));
    EXPECT_NEAR(GainOf(problem, "exact"), optimum.value(), 1e-9);
    ExpectAtMost(optimum, SampleMean(GainOf(problem, "lagrangian")));
    ExpectAtMost(optimum, Must(Under(problem, "information_practical",
                                     "scenarios: 8 truncation: 20"))
                              .estimate);
    for (const std::string policy :
         {"greedy_policy", "lp_update_policy", "myopic_policy"})
      ExpectAtMost(SampleMean(GainOf(problem, policy)), optimum);
    const Outcome greedy =
        Must(Under(problem, "greedy_policy",
                   "exact_control: false policy_scenarios: 200"));
    ExpectSameMean(greedy.estimate,
                   SampleMean(GainOf(problem, "greedy_policy")));
    sampled += greedy.bounds_optimum;
  }
  EXPECT_GE(sampled, 18);
}

TEST(AverageReward, PeriodicTransientAndSeveralClasses) {
  // From state 0: a sure 1, or a lottery between a cycle worth 3 and a trap.
  const auto lottery = [](double luck) {
    return Parse<Problem>(absl::StrFormat(R"(criterion: AVERAGE projects {
      states { actions { reward: 1 next: [1, 0, 0, 0] } actions { reward: -50 next: [0, %g, 0, %g] } }
      states { actions { reward: 6 next: [0, 0, 1, 0] } }
      states { actions { reward: 0 next: [0, 1, 0, 0] } }
      states { actions { reward: 0 next: [0, 0, 0, 1] } } })",
                                          luck, 1 - luck));
  };
  for (const std::string method : {"exact", "lagrangian", "greedy_policy"}) {
    EXPECT_NEAR(GainOf(lottery(0.5), method), 1.5, 1e-12) << method;
    EXPECT_NEAR(GainOf(lottery(0.25), method), 1, 1e-12) << method;
    EXPECT_NEAR(GainOf(Doomed(1e-100, 2), method), 0.5, 1e-12) << method;
  }
  ExpectError(Under(Doomed(1e-300, 1), "lagrangian").status(), "too rare",
              absl::StatusCode::kFailedPrecondition);
}

TEST(AverageReward, ASimulationThatHasNotSettledSaysSo) {
  const Problem problem =
      Parse<Problem>(R"(criterion: AVERAGE constraints { budget: 100 }
    projects { copies: 50
      states { actions { reward: 1 usage: 0 next: [0.9999999, 1e-7] } }
      states { actions { reward: 0 usage: 0 next: [0, 1] }
               actions { reward: -1 usage: 1 next: [1, 0] } } })");
  // The myopic policy never mends, so in the end it earns nothing.
  const Outcome myopic =
      Must(Under(problem, "myopic_policy", "exact_control: false"));
  EXPECT_FALSE(myopic.bounds_optimum);
  EXPECT_THAT(myopic.note, testing::HasSubstr("had not settled"));
  EXPECT_TRUE(Must(Under(problem, "greedy_policy", "exact_control: false"))
                  .bounds_optimum);
}

TEST(AverageReward, ASimulatedValuesIntervalCovers) {
  constexpr int kRuns = 100;
  // The first is simulated by counts.
  for (const Problem& problem :
       {ThreeStateArms(40), Averaged(SmallBandit(1, 4, 3, 0.5))}) {
    const double truth = GainOf(problem, "greedy_policy");
    int covered = 0;
    for (int seed = 0; seed < kRuns; ++seed) {
      const Outcome outcome =
          Must(Under(problem, "greedy_policy",
                     "exact_control: false policy_scenarios: 100", seed));
      EXPECT_THAT(outcome.note, testing::HasSubstr("burn-in of"));
      covered += outcome.estimate.interval().low <= truth &&
                 truth <= outcome.estimate.interval().high;
    }
    // 95% of 100 has a standard deviation of 2.2; allow 3.5 of those.
    EXPECT_GE(covered, 87);
  }
}

TEST(AverageReward, WhittleIndicesAreTheLimitOfDiscountedOnes) {
  for (int seed = 0; seed < 10; ++seed) {
    const Problem problem = SmallBandit(seed, 2, 6, 1 - 1e-7);
    EXPECT_THAT(
        Must(ComputeWhittleIndices(Must(Model::Create(Averaged(problem))), 0))
            .index,
        testing::Pointwise(
            testing::DoubleNear(1e-5),
            Must(ComputeWhittleIndices(Must(Model::Create(problem)), 0))
                .index));
  }
}

// Each has one next state, so most prices leave several recurrent classes.
TEST(AverageReward, SoAreThoseOfArmsWithSeveralClasses) {
  int compared = 0, infinite = 0;
  for (int seed = 0; seed < 200; ++seed) {
    Problem problem = SmallBandit(seed, 2, 5, 1 - 1e-6);
    for (int draw = 0; Problem::State & state :
                       *problem.mutable_projects(0)->mutable_states()) {
      for (Problem::Action& action : *state.mutable_actions()) {
        action.clear_next();
        action.clear_next_states();
        action.add_next(1);
        action.add_next_states(
            static_cast<int>(5 * RandomStream(seed).Uniform(draw++)));
      }
    }
    const WhittleIndices near =
        Must(ComputeWhittleIndices(Must(Model::Create(problem)), 0));
    const WhittleIndices limit =
        Must(ComputeWhittleIndices(Must(Model::Create(Averaged(problem))), 0));
    if (!near.indexable || !limit.indexable) continue;
    for (int x = 0; x < 5; ++x, ++compared) {
      if (std::isinf(limit.index[x])) {
        EXPECT_GT(near.index[x] * limit.index[x], 0) << seed;
        EXPECT_GT(std::abs(near.index[x]), 100) << seed;
        ++infinite;
      } else {
        EXPECT_NEAR(limit.index[x], near.index[x], 1e-3) << seed;
      }
    }
  }
  EXPECT_GT(compared, 500);
  EXPECT_GT(infinite, 10);
}

// A try climbs 30 rungs once in 1e60 times. At the top it goes to a class worth
// 2, or with the chance `falls` to one worth 0. Staying below earns 1.
TEST(AverageReward, ALadderIsClimbedIfItsEndIsWorthIt) {
  for (const double falls : {0.0, 0.3, 0.7, 1.0}) {
    std::string text =
        "criterion: AVERAGE projects { states { actions { reward: 1 "
        "next_states: 0 next: 1 } "
        "actions { reward: 1.5 next_states: 1 next: 1 } }";
    for (int x = 1; x <= 30; ++x)
      absl::StrAppendFormat(
          &text,
          "states { actions { next_states: [0, %d] next: [0.99, 0.01] } "
          "actions { next_states: 0 next: 1 } }",
          x + 1);
    absl::StrAppendFormat(
        &text,
        "states { actions { next_states: [32, 33] next: [%g, %g] } }"
        "states { actions { reward: 2 next_states: 32 next: 1 } }"
        "states { actions { next_states: 33 next: 1 } } }",
        1 - falls, falls);
    const Problem problem = Parse<Problem>(text);
    for (const std::string method : {"exact", "lagrangian"})
      EXPECT_NEAR(GainOf(problem, method), std::max(1.0, 2 * (1 - falls)), 1e-9)
          << method << " " << falls;
  }
}

// The top may be left again, so the whole ladder is one end component, whose
// bias reaches 1e30.
TEST(AverageReward, ALadderWithAWayBackHasAnExactValue) {
  std::string text =
      "criterion: AVERAGE projects { states { actions { reward: 1 next_states: "
      "0 next: 1 } "
      "actions { reward: 3 next_states: 1 next: 1 } }";
  for (int x = 1; x <= 6; ++x)
    absl::StrAppendFormat(
        &text,
        "states { actions { next_states: [0, %d] next: [0.99999, 1e-5] } }",
        x + 1);
  text +=
      "states { actions { reward: 2 next_states: 7 next: 1 } actions { "
      "next_states: 0 next: 1 } } }";
  for (const std::string method : {"exact", "lagrangian"})
    EXPECT_NEAR(GainOf(Parse<Problem>(text), method), 2, 1e-9) << method;
}

// Each copy draws its kind once, so paths differ for ever. That is no trap.
TEST(AverageReward, LuckThatHasRunItsCourseLeavesABound) {
  const Problem problem =
      Parse<Problem>(R"(criterion: AVERAGE constraints { budget: 100 }
    projects { copies: 200
      states { actions { usage: 0 next: [0.5, 0.3, 0.2] } }
      states { actions { usage: 0 next: [0, 1, 0] } actions { reward: 1 usage: 1 next: [0, 1, 0] } }
      states { actions { usage: 0 next: [0, 0, 1] } actions { reward: 3 usage: 1 next: [0, 0, 1] } } })");
  const Outcome outcome = Must(Under(problem, "greedy_policy"));
  EXPECT_TRUE(outcome.bounds_optimum) << outcome.note;
  // Some 80 copies earn 3, and 20 more earn 1.
  EXPECT_NEAR(outcome.estimate.value(), 260,
              4 * outcome.estimate.standard_error());
}

// Half of the copies are down at any time, and a repair takes one period. So
// they all fail together only if their luck is timed.
TEST(AverageReward, ATrapThatNeedsCopiesInStepIsNoticed) {
  const Problem problem =
      Parse<Problem>(R"(criterion: AVERAGE constraints { budget: 0 }
    projects { copies: 60
      states { actions { reward: 1 usage: -60 next: [0.2, 0.8] } }
      states { actions { usage: 0 next: [0, 1] } actions { usage: 1 next: [1, 0] } } })");
  for (int seed = 0; seed < 5; ++seed)
    EXPECT_FALSE(Must(Under(problem, "greedy_policy",
                            "exact_control: false policy_scenarios: 100", seed))
                     .bounds_optimum);
}

TEST(AverageReward, TheInformationRelaxationLiesBetweenTheOptimumAndTheLp) {
  const Problem problem = ThreeStateArms(10);
  for (const std::string method :
       {"information_practical", "information_trained"}) {
    const SampleMean bound =
        Must(Under(problem, method, "scenarios: 32 effort: 0.1")).estimate;
    ExpectAtMost(SampleMean(GainOf(problem, "exact")), bound);
    EXPECT_LT(bound.interval().high, GainOf(problem, "lagrangian")) << method;
  }
}

// Hong, Xie, Chen and Wang's stored runs at 100 arms: 2023 for FTVA, and 2024
// for ID.
TEST(AverageReward, AdvicePoliciesEarnWhatTheirAuthorsFound) {
  const auto each = [](const std::string& method) {
    return Must(Under(ThreeStateArms(100), method, "policy_scenarios: 200"))
               .estimate.value() /
           100;
  };
  EXPECT_NEAR(each("ftva_policy"), 0.118195, 2e-4);
  EXPECT_NEAR(each("id_policy"), 0.962015 * 0.1238002, 2e-4);
}

TEST(AverageReward, AGivenSpanOfPeriodsIsNoBound) {
  const Outcome outcome =
      Must(Under(Doomed(0.5, 1000), "myopic_policy", "burn_in: 1 periods: 3"));
  ExpectSameMean(outcome.estimate,
                 SampleMean(1000 * (0.25 + 0.75 * (0.5 + 0.25) / 2)));
  EXPECT_FALSE(outcome.bounds_optimum);
}

// Either of two climbers seldom falls, and the other then pulls it up. Once
// both lie below, neither can.
TEST(AverageReward, ARareTrapForAllCopiesTogetherIsNoticed) {
  const Problem problem = Parse<Problem>(R"(criterion: AVERAGE
    constraints { sense: EXACTLY budget: 0 }
    projects { copies: 2
      states { actions { reward: 1 usage: 0 next: [0.999999999, 1e-9] }
               actions { reward: 0.9 usage: -1 next: [1, 0] } }
      states { actions { usage: 0 next: [0, 1] }
               actions { usage: 1 next: [1, 0] } } })");
  EXPECT_NEAR(TrueOptimum(problem), 0, 1e-6);
  const Outcome simulated =
      Must(Under(problem, "greedy_policy", "exact_control: false"));
  EXPECT_FALSE(simulated.bounds_optimum);
}

}  // namespace
}  // namespace wcdp
