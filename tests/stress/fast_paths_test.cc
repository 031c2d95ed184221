// The stress check's problems seldom have the shapes that these paths need.

#include <algorithm>
#include <cmath>
#include <optional>

#include "models/common/testing.h"
#include "solvers/finite/exact/exact.h"
#include "solvers/finite/lagrangian/lagrangian.h"
#include "solvers/finite/lagrangian/lagrangian_smoothing.h"
#include "tests/stress/awkward_problems.h"
#include "tests/support/true_optimum.h"

namespace wcdp {
namespace {

TEST(AwkwardProblems, PolicyIterationAgreesWithBruteForce) {
  int solved = 0, declined = 0;
  for (int seed = 0; seed < 5000; ++seed) {
    Problem problem = AwkwardProblem(seed);
    if (problem.has_horizon()) continue;
    problem.mutable_projects()->DeleteSubrange(1, problem.projects_size() - 1);
    problem.mutable_projects(0)->set_copies(1);
    const absl::StatusOr<Model> model = Model::Create(problem);
    if (!model.ok()) continue;
    const double optimum = TrueOptimum(problem);
    const absl::StatusOr<ExactValue> exact = SolveExactly(*model, 1e12);
    if (!exact.ok()) {
      declined += !std::isinf(optimum);
      continue;
    }
    ++solved;
    EXPECT_NEAR(
        exact->start_value, optimum,
        1e-6 * std::max(std::abs(optimum), 1e-2 * model->typical_reward()))
        << seed;
  }
  EXPECT_GT(solved, 1000);
  EXPECT_LT(declined, solved / 100);
}

TEST(AwkwardProblems, SmoothingIsAsTightAsTheLpOrSaysWhatRemains) {
  int smoothed = 0;
  for (int seed = 0; seed < 1000; ++seed) {
    Problem problem = AwkwardProblem(seed);
    if (!problem.has_horizon()) problem.set_horizon(8);
    const absl::StatusOr<Model> model = Model::Create(problem);
    if (!model.ok() || model->constraints().empty() || model->discount() < 0.5)
      continue;
    const absl::StatusOr<Lagrangian> lp = SolveLagrangian(*model, {});
    const std::optional<MultiplierFit> fit = FitMultipliersBySmoothing(
        *model, problem.horizon(), Weights::kInitialState, HUGE_VAL);
    ASSERT_TRUE(fit.has_value());
    if (!lp.ok() || (fit->stop_reason != CONVERGED && !fit->remaining))
      continue;
    ++smoothed;
    const double least = lp->value.SafeBound(*model);
    EXPECT_LE(
        EvaluateLagrangian(*model, fit->multipliers).value.SafeBound(*model),
        least + 2 * fit->remaining.value_or(0) +
            1e-6 * (std::abs(least) + model->reward_scale()))
        << seed;
  }
  EXPECT_GT(smoothed, 300);
}

}  // namespace
}  // namespace wcdp
