#include "solvers/finite/lagrangian/feedback/feedback_bound.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/lagrangian/feedback/regime_bound.h"
#include "solvers/finite/lagrangian/feedback/regime_kernel.h"
#include "solvers/finite/lagrangian/feedback/regime_search.h"

namespace wcdp {
namespace {

constexpr int kFewestRegimeSteps = 50;
constexpr int kMostRegimeSteps = 500;
// Beyond so many steps, work is better spent on a second start, and then on
// twice the regimes.
constexpr int kAmpleRegimeSteps = 200;
// A step's tables take up to three bytes for each operation.
constexpr double kMostRegimeStepWork = 4e8;
// A shortage mostly lasts, but where the copies move in waves it alternates
// with a surplus. The search seldom gets from one to the other.
constexpr std::array<double, 2> kFirstCarries = {0.7, -0.5};

struct RegimeSizes {
  RegimeSizes(const ShapedProblem& problem, double work) {
    // A start far from the steady state moves the prices for a while, so the
    // first periods have layers of their own.
    constexpr double kMostFirstPeriods = 60;
    const double span = problem.model.EffectivePeriods();
    const bool discounted = problem.model.criterion() == Criterion::kDiscounted;
    periods =
        std::max<int>(problem.periods,
                      discounted ? std::min(0.7 * span, kMostFirstPeriods) : 1);
    sweeps =
        discounted ? static_cast<int>(std::clamp(span / 10, 2.0, 10.0)) : 10;
    const auto affordable = [&](int regimes) {
      return work / RegimePasses::Work(problem, regimes, periods, sweeps);
    };
    if (affordable(size) >= 2 * kAmpleRegimeSteps) starts = 2;
    if (affordable(2 * size) >= 2 * kAmpleRegimeSteps) size *= 2;
    step_work = RegimePasses::Work(problem, size, periods, sweeps);
    steps = static_cast<int>(std::clamp<double>(
        affordable(size) / starts, kFewestRegimeSteps, kMostRegimeSteps));
  }

  int size = kRegimeBlock;
  int starts = 1;
  int periods, sweeps, steps;
  double step_work;
};

absl::StatusOr<double> SearchRegimes(const ShapedProblem& problem,
                                     const RegimeSizes& sizes, double carry) {
  RegimeSearch search(problem, sizes.size, sizes.periods, carry);
  {
    // Leaves half of any time limit to the bound itself.
    const Limits limits(SecondsLeft() / 2);
    // The first step has no earlier sweeps to build on.
    search.Step(0, 5 * sizes.sweeps);
    for (int i = 1; i < sizes.steps && !TimeIsUp(); ++i)
      search.Step(1.0 * i / sizes.steps, sizes.sweeps);
  }
  return BoundByRegimes(
      search.regimes(),
      [&](int part) -> const auto& {
        return search.passes().steady_values(part);
      },
      2 * sizes.steps * sizes.sweeps);
}

}  // namespace

absl::StatusOr<Outcome> BoundByFeedback(const ShapedProblem& problem,
                                        const FeedbackOptions& options) {
  const RegimeSizes sizes(problem,
                          std::min(options.work, options.work_limit / 2));
  WCDP_RETURN_IF_ERROR(CheckSize(sizes.step_work, kMostRegimeStepWork,
                                 "operations in one step", "lagrangian"));
  const double least_work = kFewestRegimeSteps * sizes.step_work +
                            RegimeBoundWork(problem, sizes.size, sizes.periods);
  WCDP_RETURN_IF_ERROR(CheckWork(least_work, options.work_limit, "lagrangian"));
  if (options.rough && least_work > options.work)
    return Outcome{.estimate = SampleMean(0.0),
                   .stop_reason = ITERATION_LIMIT,
                   .undone_work = least_work};
  const double seconds = SecondsLeft();
  double best = 0;
  for (int i = 0; i < sizes.starts && !TimeIsUp(); ++i) {
    WCDP_ASSIGN_OR_RETURN(const double bound,
                          SearchRegimes(problem, sizes, kFirstCarries[i]));
    if (std::isfinite(bound)) best = std::min(best, bound);
  }
  return Outcome{SampleMean(best * problem.model.reward_scale()),
                 SecondsLeft() < seconds / 2 ? TIME_LIMIT : CONVERGED};
}

}  // namespace wcdp
