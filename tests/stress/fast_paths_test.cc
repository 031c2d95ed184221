// The stress check's problems seldom have the shapes that these paths need.

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "models/common/testing.h"
#include "solvers/finite/exact/exact.h"
#include "solvers/finite/lagrangian/average_lagrangian.h"
#include "solvers/finite/lagrangian/lagrangian.h"
#include "solvers/finite/lagrangian/lagrangian_interior.h"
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
    const absl::StatusOr<Lagrangian> lp =
        SolveLagrangian(*model, {.solver = MultiplierSolver::kOneLp});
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

// The race takes it only if the true bound bears it out, so that must be
// enough.
TEST(AwkwardProblems, AnInteriorPointThatIsBorneOutIsAsTightAsTheOthers) {
  int tried = 0, borne_out = 0;
  for (int seed = 0; seed < 2000; ++seed) {
    const bool average = seed % 2 == 0;
    const Problem problem = WithRandomStart(AwkwardProblem(seed), seed);
    const absl::StatusOr<Model> model =
        Model::Create(average ? UnderAverageReward(problem) : problem);
    if (!model.ok() || model->constraints().empty() || model->discount() < 0.5)
      continue;
    const LagrangianOptions others{.solver = MultiplierSolver::kOneLp};
    const Classes classes = Classes::Merged(*model);
    const auto bound =
        [&](const LagrangianOptions& options) -> absl::StatusOr<double> {
      if (average) {
        WCDP_ASSIGN_OR_RETURN(
            const AverageLagrangian found,
            SolveAverageLagrangian(classes, options, HUGE_VAL));
        return found.value;
      }
      WCDP_ASSIGN_OR_RETURN(const Lagrangian found,
                            SolveLagrangian(*model, options));
      return found.value.SafeBound(*model);
    };
    const absl::StatusOr<double> least = bound(others);
    std::vector<double> frequencies, listed;
    const MultiplierFit fit =
        (average ? InteriorFit::Pose(classes, HUGE_VAL)
                 : InteriorFit::Pose(*model, model->horizon().value_or(1),
                                     Weights::kInitialState, HUGE_VAL))
            .value()
            .Solve(HUGE_VAL, &frequencies);
    if (!least.ok()) continue;
    ++tried;
    for (const std::vector<double>& stage : fit.multipliers.stages)
      listed.insert(listed.end(), stage.begin(), stage.end());
    const absl::StatusOr<double> own = bound({.multipliers = listed});
    if (!own.ok() || !fit.IsBorneOut(*model, *own)) continue;
    ++borne_out;
    EXPECT_LE(*own,
              *least + 1e-6 * (std::abs(*least) + model->typical_reward()))
        << seed;
    if (average) {
      EXPECT_NEAR(absl::c_accumulate(frequencies, 0.0), model->num_copies(),
                  1e-5)
          << seed;
    }
  }
  EXPECT_GT(tried, 800);
  EXPECT_GT(borne_out, 0.85 * tried);
}

}  // namespace
}  // namespace wcdp
