#include "api/wcdp.h"

#include <atomic>
#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include "models/common/testing.h"

namespace wcdp {
namespace {

// One of two projects works in each period, for 1 or for 3.
Problem TwoWorkers() {
  return Parse<Problem>(R"pb(
    discount: 0.5
    constraints { budget: 1 }
    projects {
      states {
        actions { usage: 0 next: 1 }
        actions { reward: 1 usage: 1 next: 1 }
      }
    }
    projects {
      states {
        actions { usage: 0 next: 1 }
        actions { reward: 3 usage: 1 next: 1 }
      }
    })pb");
}

PolicyFunction Always(const std::vector<int>& actions) {
  return [actions](int, const std::vector<int>&) { return actions; };
}

TEST(AssessPolicy, MeasuresWhatAPolicyLeaves) {
  const Assessment assessment =
      Must(AssessPolicy(TwoWorkers(), Always({1, 0})));
  EXPECT_NEAR(assessment.policy.value, 2, 4 * assessment.policy.standard_error);
  EXPECT_NEAR(assessment.information_practical.value, 6, 1e-9);
  EXPECT_NEAR(assessment.gap.value, 4, 4 * assessment.gap.standard_error);
  EXPECT_LT(assessment.gap.high - assessment.gap.low, 0.01);
}

TEST(AssessPolicy, RefusesActionsThatAreNotAllowed) {
  ExpectError(AssessPolicy(TwoWorkers(), Always({1, 1})).status(),
              "breaks a constraint in period 0");
  ExpectError(AssessPolicy(TwoWorkers(), Always({0, 2})).status(),
              "copy 1 action 2");
  ExpectError(AssessPolicy(TwoWorkers(), Always({0})).status(),
              "1 actions for 2 copies");
}

TEST(AssessPolicy, ActionsKeepTheirNumbersBesideForbiddenOnes) {
  const auto problem = Parse<Problem>(
      "horizon: 1 projects { states { actions { reward: -inf next: 1 } actions "
      "{ reward: -1e11 next: 1 } actions { reward: 2 next: 1 } } }");
  EXPECT_EQ(Must(AssessPolicy(problem, Always({2}))).policy.value, 2);
  EXPECT_EQ(Must(AssessPolicy(problem, Always({1}))).policy.value, -1e11);
  ExpectError(AssessPolicy(problem, Always({0})).status(), "forbids");
}

TEST(AssessPolicy, GivesNoGapForAPolicyThatMayGetStuck) {
  const auto problem = Parse<Problem>(
      "horizon: 2 constraints { budget: 1 } projects { copies: 2 "
      "states { actions { usage: 0 next: [1, 0] } actions { reward: 1 usage: 0 "
      "next: [0.999999, 0.000001] } } "
      "states { actions { usage: 1 next: [1, 0] } } }");
  const Assessment assessment =
      Must(AssessPolicy(problem, Always({1, 1}),
                        {.settings = Parse<Settings>("exact_control: false")}));
  EXPECT_THAT(assessment.policy.note, testing::HasSubstr("no lower bound"));
  EXPECT_EQ(assessment.gap.high, HUGE_VAL);
  // The joint states show that it does.
  ExpectError(AssessPolicy(problem, Always({1, 1})).status(), "has no value",
              absl::StatusCode::kFailedPrecondition);
}

// Takes turns, and a coin decides who starts: (1 + 3) / 2 in each period.
TEST(AssessPolicyWithMemory, GivesEachPathItsOwnFunctionAndSeed) {
  const PolicyStarter start = [](uint64_t seed) -> PolicyFunction {
    return [turn = static_cast<int>(seed % 2)](
               int, const std::vector<int>&) mutable {
      turn = 1 - turn;
      return std::vector<int>{turn, 1 - turn};
    };
  };
  const Interval value =
      Must(AssessPolicyWithMemory(TwoWorkers(), start)).policy;
  EXPECT_NEAR(value.value, 4, 4 * value.standard_error);
  EXPECT_NEAR(value.standard_error, 2.0 / 3 / std::sqrt(2000), 1e-3);
}

TEST(Solve, GivesABracketAndAPolicyThatActs) {
  std::vector<std::string> seen;
  const SolveResult result = Must(Solve(
      TwoWorkers(), {.threads = 1, .progress = [&](const MethodResult& line) {
                       seen.push_back(line.method);
                     }}));
  EXPECT_EQ(seen.size(), result.methods.size());
  EXPECT_EQ(result.best_bound, "exact");
  EXPECT_NEAR(result.Find("exact")->estimate.value, 6, 1e-9);
  EXPECT_EQ(result.gap.value_or(Interval{1}).value, 0);
  for (const std::string name : {"p.textproto", "p.JSON", "p.pb"}) {
    const std::string path = testing::TempDir() + "/" + name;
    ASSERT_TRUE(WritePolicy(path, Must(result.policy)).ok());
    Agent agent = Must(Agent::Create(Must(ReadPolicy(path))));
    EXPECT_THAT(Must(agent.Act(7, {0, 0})).actions(),
                testing::ElementsAre(0, 1));
  }
}

TEST(Solve, ReturnsWhatItHasWhenInterrupted) {
  std::atomic<bool> stop = false;
  const SolveOptions options{
      .methods = {"lagrangian", "greedy_policy"},
      .progress = [&](const MethodResult&) { stop = true; },
      .interrupt = &stop};
  const SolveResult result = Must(Solve(TwoWorkers(), options));
  EXPECT_EQ(result.methods.size(), 1);
  EXPECT_EQ(result.skipped.at(0).reason, "interrupted");
  EXPECT_FALSE(result.policy.ok());
  EXPECT_TRUE(absl::IsCancelled(Solve(TwoWorkers(), options).status()));
}

TEST(Solve, RefusesBadOptions) {
  ExpectError(Solve(TwoWorkers(), {.methods = {"best"}}).status(),
              "unknown method 'best'");
  ExpectError(Solve(TwoWorkers(), {.methods = {"exact", "exact"}}).status(),
              "is repeated");
  ExpectError(Solve(TwoWorkers(), {.settings = Parse<Settings>("scenarios: 1")})
                  .status(),
              "scenarios is 1");
  ExpectError(Solve(TwoWorkers(), {.threads = -1}).status(), "threads is -1");
}

}  // namespace
}  // namespace wcdp
