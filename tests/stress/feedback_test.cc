#include <algorithm>
#include <cmath>
#include <string>

#include "api/wcdp.h"
#include "gtest/gtest.h"
#include "models/common/testing.h"
#include "models/finite/model.h"
#include "tests/stress/awkward_problems.h"
#include "tests/stress/features.h"
#include "tests/support/small_problems.h"
#include "tests/support/true_optimum.h"

namespace wcdp {
namespace {

struct Bounds {
  double plain, feedback;
};

absl::StatusOr<Bounds> BoundsOn(const Problem& problem, double effort,
                                int threads = 0) {
  SolveOptions options = {.methods = {"lagrangian", "lagrangian_feedback"},
                          .threads = threads};
  options.settings.set_effort(effort);
  const absl::StatusOr<SolveResult> result = Solve(problem, options);
  if (!result.ok()) return result.status();
  return Bounds{result->methods[0].estimate.value,
                result->methods[1].estimate.value};
}

double Optimum(const Problem& problem) {
  return Must(Solve(problem, {.methods = {"exact"}})).methods[0].estimate.value;
}

double ShareRemoved(const Bounds& bounds, double optimum) {
  return (bounds.plain - bounds.feedback) / (bounds.plain - optimum);
}

TEST(LagrangianFeedback, BoundsAwkwardProblems) {
  int checked = 0, tighter = 0;
  for (int seed = 0; seed < 600; ++seed) {
    Problem problem = AwkwardProblem(seed);
    if (problem.horizon() > 12) continue;
    if (seed % 4 == 0) problem = UnderAverageReward(problem);
    if (seed % 5 == 0) problem = WithRandomStart(problem, seed);
    if (seed % 3 == 0)
      problem = WithTerminalValues(WithSignal(problem, seed), seed);
    const double optimum = TrueOptimum(problem);
    if (std::isinf(optimum)) continue;
    const Model model = Must(Model::Create(problem));
    const absl::StatusOr<Bounds> bounds = BoundsOn(problem, 0.002);
    if (!bounds.ok()) {
      ExpectError(bounds.status(), "left to chance",
                  absl::StatusCode::kFailedPrecondition);
      continue;
    }
    // Rewards may cancel, and brute force rounds too.
    const double rounding =
        1e-9 * std::abs(optimum) + 1e-13 * model.typical_reward();
    EXPECT_GE(bounds->feedback, optimum - rounding) << seed;
    EXPECT_LE(bounds->feedback, bounds->plain) << seed;
    ++checked;
    tighter += bounds->feedback < bounds->plain - rounding ? 1 : 0;
  }
  EXPECT_GT(checked, 300);
  EXPECT_GT(tighter, 30);
}

// With more copies it comes far closer to the optimum, so an error would show.
TEST(LagrangianFeedback, LiesBetweenTheOptimumAndThePlainBound) {
  double most = 0;
  for (int seed = 0; seed < 18; ++seed) {
    Problem problem = SmallBandit(seed, 1, 3, 0.9);
    problem.mutable_projects(0)->set_copies(20);
    problem.mutable_constraints(0)->set_budget(3 + seed % 12);
    problem.mutable_constraints(0)->set_sense(
        seed % 2 == 0 ? Problem::Constraint::AT_MOST
                      : Problem::Constraint::EXACTLY);
    if (seed % 3 == 0) problem.set_horizon(6);
    if (seed % 3 == 1) problem = UnderAverageReward(problem);
    const Bounds bounds = Must(BoundsOn(problem, 0.02));
    const double optimum = Optimum(problem);
    EXPECT_GE(bounds.feedback, optimum - 1e-9 * std::abs(optimum)) << seed;
    if (bounds.plain > optimum + 1e-6)
      most = std::max(most, ShareRemoved(bounds, optimum));
  }
  EXPECT_GT(most, 0.5);
}

// Its copies move in waves, so the prices must alternate.
TEST(LagrangianFeedback, RemovesMostOfTheDistanceOnThreeStates) {
  const Problem problem = Must(ReadProblem("examples/three_states.textproto"));
  const double share =
      ShareRemoved(Must(BoundsOn(problem, 1)), Optimum(problem));
  EXPECT_GT(share, 0.5);
  EXPECT_LE(share, 1);
}

// The optimum is from a sum over the binomial distributions.
TEST(LagrangianFeedback, SeesTheLuckOfThousandsOfCopies) {
  const double share = ShareRemoved(
      Must(BoundsOn(Must(ReadProblem("tests/faults/two_periods.json")), 1)),
      1517.909234);
  EXPECT_GT(share, 0.35);
  EXPECT_LE(share, 1);
}

TEST(LagrangianFeedback, ThreadsChangeNoDigit) {
  const Problem problem = SparseBandit(1, 20, 8, 0.8, 5);
  const Bounds one = Must(BoundsOn(problem, 0.02, 1));
  EXPECT_LT(one.feedback, one.plain);
  EXPECT_EQ(Must(BoundsOn(problem, 0.02, 2)).feedback, one.feedback);
}

}  // namespace
}  // namespace wcdp
