#include <cmath>
#include <string>
#include <vector>

#include "api/wcdp.h"
#include "gtest/gtest.h"
#include "models/common/testing.h"
#include "tests/stress/awkward_problems.h"
#include "tests/stress/features.h"
#include "tests/support/true_optimum.h"

namespace wcdp {
namespace {

constexpr absl::StatusCode kDeclines = absl::StatusCode::kFailedPrecondition;

// A site's state is the age of its last visit, which must come within its
// window. A visit may leave it at an age of 1, and some sites earn far more by
// one than others, so a greedy policy puts the rest off.
void AddSite(int window, double usage, double prize, Problem* problem) {
  Problem::Project& site = *problem->add_projects();
  for (int age = 0; age < window; ++age) {
    Problem::State& state = *site.add_states();
    if (age + 1 < window) {
      Problem::Action& wait = *state.add_actions();
      wait.add_usage(0);
      wait.add_next_states(age + 1);
      wait.add_next(1);
    }
    Problem::Action& visit = *state.add_actions() =
        Parse<Problem::Action>("next_states: [0, 1] next: [0.7, 0.3]");
    visit.add_usage(usage);
    visit.set_reward(prize);
  }
}

Problem Sites(const std::string& budget, const std::vector<int>& windows,
              const std::vector<double>& usages = {1}) {
  auto problem = Parse<Problem>("discount: 0.9 constraints {" + budget + "}");
  for (int n = 0; n < windows.size(); ++n)
    AddSite(windows[n], usages[n % usages.size()], 1 + n * 7 % 5, &problem);
  return problem;
}

absl::StatusOr<SolveResult> Reserve(const Problem& problem) {
  return Solve(
      problem,
      {.methods = {"reserving_policy"},
       .settings = Parse<Settings>("scenarios: 50 exact_control: false")});
}

double ValueOfSaved(const Problem& problem, const SolveResult& result) {
  Agent agent = Must(Agent::Create(Must(result.policy)));
  return TrueFullValue(problem, [&](int period, int signal,
                                    const std::vector<double>& /*balances*/,
                                    const std::vector<int>& states) {
    const absl::StatusOr<Decision> decision =
        agent.ActIn({period, signal}, states);
    if (!decision.ok()) return std::vector<int>();
    return std::vector<int>(decision->actions().begin(),
                            decision->actions().end());
  });
}

TEST(ReservingPolicy, KeepsEveryWindowWhereTheGreedyPolicyCannot) {
  for (const Problem& problem :
       {Sites("budget: 1", {4, 4, 4}),
        Sites("sense: EXACTLY budget: 1", {3, 5, 5}),
        Sites("budget: 250.5", {4, 4, 4}, {199.5, 140.25, 201})}) {
    ExpectError(Solve(problem, {.methods = {"greedy_policy"}}).status(),
                "cannot be met", kDeclines);
    const SolveResult result = Must(Reserve(problem));
    const MethodResult& line = result.methods[0];
    EXPECT_EQ(line.kind, MethodResult::Kind::kLowerBound);
    const double truth = ValueOfSaved(problem, result);
    EXPECT_NEAR(line.estimate.value, truth,
                4 * line.estimate.standard_error + 1e-9);
    EXPECT_GT(truth, 0.9 * TrueOptimum(problem));
  }
}

TEST(ReservingPolicy, GivesABracketOnManySitesWithUnlikeWindows) {
  std::vector<int> windows(41);
  for (int n = 0; n < windows.size(); ++n) windows[n] = 4 + n % 3 * 3;
  const SolveResult result =
      Must(Solve(Sites("sense: EXACTLY budget: 11", windows),
                 {.methods = {"lagrangian", "reserving_policy"},
                  .settings = Parse<Settings>("scenarios: 10")}));
  EXPECT_LT(result.gap_percent.value_or(Interval{.high = HUGE_VAL}).high, 5);
}

TEST(ReservingPolicy, NeverRunsOutOnAwkwardProblems) {
  int checked = 0;
  for (int seed = 0; seed < 4000; ++seed) {
    Problem problem = AwkwardProblem(seed);
    if (problem.horizon() > 12 ||
        (!problem.has_horizon() && problem.discount() > 0.99))
      continue;
    if (seed % 3 == 0) problem = WithSignal(problem, seed);
    const absl::StatusOr<SolveResult> result = Reserve(problem);
    if (!result.ok()) {
      EXPECT_THAT(result.status().message(),
                  testing::Not(testing::HasSubstr("the policy reaches")))
          << seed;
      continue;
    }
    EXPECT_TRUE(std::isfinite(ValueOfSaved(problem, *result))) << seed;
    ++checked;
  }
  EXPECT_GT(checked, 10);
}

TEST(ReservingPolicy, SaysWhyItHasNone) {
  ExpectError(Reserve(Sites("budget: 1", {3, 3, 3})).status(), "needs a rota",
              kDeclines);
  ExpectError(Reserve(Sites("budget: 3", {3, 3, 3})).status(),
              "needs a possible dead end", kDeclines);
}

TEST(ReservingPolicy, RefusesADamagedCycle) {
  SavedPolicy saved = Must(Must(Reserve(Sites("budget: 1", {4, 4, 4}))).policy);
  saved.mutable_reserving()->set_cycle(1000);
  ExpectError(Agent::Create(saved).status(), "cycle is 1000");
}

}  // namespace
}  // namespace wcdp
