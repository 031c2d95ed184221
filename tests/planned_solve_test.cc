// The planner on real methods, through the C++ interface.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "api/wcdp.h"
#include "models/common/testing.h"
#include "tests/support/small_problems.h"
#include "tests/support/true_optimum.h"

namespace wcdp {
namespace {

SolveResult SolveWith(const Problem& problem, const std::string& settings,
                      SolveOptions options = {}) {
  options.settings = Parse<Settings>(settings);
  return Must(Solve(problem, options));
}

std::vector<std::string> NamesOf(const SolveResult& result) {
  std::vector<std::string> names;
  names.reserve(result.methods.size());
  for (const MethodResult& line : result.methods) names.push_back(line.method);
  return names;
}

void ExpectSameNumbers(const SolveResult& one, const SolveResult& other) {
  ASSERT_EQ(NamesOf(one), NamesOf(other));
  for (const MethodResult& line : one.methods) {
    EXPECT_EQ(line.estimate.value, other.Find(line.method)->estimate.value);
    EXPECT_EQ(line.samples, other.Find(line.method)->samples);
  }
  EXPECT_EQ(one.gap->high, other.gap->high);
  EXPECT_EQ(one.rounds, other.rounds);
}

// Too large for `exact`.
Problem TwentyArms() { return SmallBandit(1, 20, 4, 0.8, 4); }

TEST(PlannedSolve, TheBracketCoversTheOptimumAndThePolicysValue) {
  const std::vector<std::string> methods = {
      "lagrangian",    "information_practical", "information_trained",
      "fitted_policy", "greedy_policy",         "whittle_policy"};
  constexpr int kSeeds = 10;
  int runs = 0, low_bounds = 0, missed_policies = 0, low_gaps = 0;
  for (int number = 0; number < 6; ++number) {
    const Problem problem = SmallBandit(number, 4, 3, 0.7, 1 + number % 2);
    const double optimum = TrueOptimum(problem), rounding = 1e-7 * optimum;
    for (int seed = 0; seed < kSeeds; ++seed, ++runs) {
      const SolveResult result = SolveWith(
          problem, "target_gap_percent: 1 effort: 0.02 exact_control: false",
          {.seed = static_cast<uint64_t>(runs), .methods = methods});
      Agent agent = Must(Agent::Create(*result.policy));
      const double value =
          TrueValue(problem, [&](int period, const std::vector<int>& states) {
            const Decision decision = Must(agent.Act(period, states));
            return std::vector<int>(decision.actions().begin(),
                                    decision.actions().end());
          });
      const Interval& policy = result.Find(result.best_policy)->estimate;
      low_bounds +=
          result.Find(result.best_bound)->estimate.high < optimum - rounding;
      missed_policies +=
          policy.low > value + rounding || policy.high < value - rounding;
      low_gaps += result.gap->high < optimum - value - rounding;
    }
  }
  // At the nominal rates, each fails with a chance below 1%.
  EXPECT_LE(low_bounds, runs / 12);
  EXPECT_LE(low_gaps, runs / 12);
  EXPECT_LE(missed_policies, runs / 7);
}

TEST(PlannedSolve, ThreadsChangeNoDigit) {
  ExpectSameNumbers(SolveWith(TwentyArms(), "effort: 0.02", {.threads = 1}),
                    SolveWith(TwentyArms(), "effort: 0.02", {.threads = 3}));
}

TEST(PlannedSolve, ASolveThatRanOutOfTimeIsRepeatedByItsRounds) {
  const std::string endless = "effort: 1000 target_gap_percent: 0 ";
  const SolveResult timed =
      SolveWith(TwentyArms(), endless + "total_seconds: 2");
  EXPECT_EQ(timed.stop, OUT_OF_TIME);
  EXPECT_TRUE(timed.policy.ok());
  ExpectSameNumbers(
      timed, SolveWith(TwentyArms(),
                       endless + "rounds: " + std::to_string(timed.rounds)));
}

TEST(PlannedSolve, HasEveryLineEvenIfTheFirstBracketMeetsTheTarget) {
  const SolveResult planned =
      SolveWith(TwentyArms(), "target_gap_percent: 50 effort: 0.02");
  EXPECT_EQ(planned.stop, TARGET_REACHED);
  EXPECT_LE(planned.gap_percent->high, 50);
  // Giving the usual work target runs each method once, under the same limits.
  const SolveResult once =
      SolveWith(TwentyArms(), "work_target: 3e10 effort: 0.02");
  EXPECT_EQ(once.stop, std::nullopt);
  EXPECT_EQ(NamesOf(planned), NamesOf(once));
}

// With room for every arm, the planner takes it from the Lagrangian bound.
TEST(PlannedSolve, TheAlpsLineIsThatOfItsLinearProgram) {
  for (const int budget : {1, 3}) {
    const Problem problem = SmallBandit(2, 3, 3, 0.7, budget);
    const SolveResult planned = SolveWith(problem, "");
    const SolveResult named = SolveWith(problem, "", {.methods = {"alp"}});
    EXPECT_NEAR(planned.Find("alp")->estimate.value,
                named.Find("alp")->estimate.value, 1e-6);
  }
}

TEST(PlannedSolve, NamedMethodsRunOnceOnTheirUsualSamples) {
  const SolveResult result =
      SolveWith(TwentyArms(), "", {.methods = {"greedy_policy"}});
  EXPECT_EQ(result.rounds, 0);
  EXPECT_EQ(result.methods[0].samples, 2000);
}

TEST(PlannedSolve, ATargetAndASampleSizeAreRefusedTogether) {
  EXPECT_THAT(
      Solve(TwentyArms(),
            {.settings = Parse<Settings>("target_gap_percent: 1 scenarios: 9")})
          .status()
          .message(),
      testing::HasSubstr("give one or the other"));
}

}  // namespace
}  // namespace wcdp
