// The planner on made-up methods, whose true values are known.

#include "solvers/planner/planner.h"

#include <algorithm>
#include <atomic>
#include <deque>
#include <memory>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "models/common/testing.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

constexpr double kScenarioWork = 1e6;

// Its scenarios are normal. With no deviation it is exact.
struct Toy {
  Role role;
  double mean;
  double deviation = 0;
  // What its full effort adds to the mean, and what that costs.
  double refinement = 0;
  double fitting_work = 0;
};

class ToyEstimator : public Estimator {
 public:
  ToyEstimator(const Toy& toy, Level level, std::mt19937_64* engine,
               double* spent)
      : toy_(toy),
        mean_(toy.mean + level.share * toy.refinement),
        fitting_work_(level.share * toy.fitting_work),
        engine_(*engine),
        spent_(*spent) {}

  absl::StatusOr<Progress> Advance(SampleStore& store,
                                   const Quota& quota) override {
    Spend(std::exchange(fitting_work_, 0));
    if (toy_.deviation == 0) return Progress{Outcome{SampleMean(mean_)}};
    const bool policy = toy_.role == Role::kPolicy;
    SampleStore::Sample& sample =
        policy ? store.OfPolicy(this) : store.OfBound(this);
    const double size = std::min<double>(
        policy ? quota.policy_scenarios : quota.bound_scenarios,
        sample.scenarios + quota.work / kScenarioWork);
    for (; sample.scenarios < size; ++sample.scenarios) {
      sample.values.push_back(
          std::normal_distribution(mean_, toy_.deviation)(engine_));
      sample.work += kScenarioWork;
      Spend(kScenarioWork);
    }
    Progress progress{Outcome{SampleMean(sample.values)}};
    (policy ? progress.policy : progress.bound) = sample;
    return progress;
  }

 private:
  void Spend(double work) {
    CountWork(work);
    spent_ += work;
  }

  const Toy toy_;
  const double mean_;
  double fitting_work_;
  std::mt19937_64& engine_;
  double& spent_;
};

struct ToyRun {
  const Round& last() const { return result.rounds.back(); }

  PlannerResult result;
  // By toy. Each one's label is its number.
  std::vector<double> spent;
};

ToyRun PlanToys(const std::vector<Toy>& toys, const PlannerOptions& options,
                int seed = 1) {
  std::mt19937_64 engine(seed);
  std::deque<MethodInfo> infos;
  std::vector<PlannedMethod> methods;
  std::vector<double> spent(toys.size());
  for (int i = 0; i < toys.size(); ++i) {
    const bool fits = toys[i].fitting_work > 0;
    infos.push_back({.name = absl::StrCat(i),
                     .role = toys[i].role,
                     .takes_effort = fits,
                     .opens = i < 2,
                     .refines = fits});
    methods.push_back({absl::StrCat(i),
                       {&infos.back(), Settings(), /*optional=*/true},
                       [&, i](Level level) {
                         return std::make_unique<ToyEstimator>(
                             toys[i], level, &engine, &spent[i]);
                       }});
  }
  PlannerResult result = Must(RunPlanner(methods, options));
  return {std::move(result), spent};
}

// Choosing the luckiest of tied rivals, or stopping on a lucky sample, would
// each make the gap look narrower than it is.
TEST(Planner, TheGapsIntervalCoversDespiteChoosingAndStopping) {
  constexpr int kRuns = 400;
  constexpr double kGap = 1;
  std::vector<Toy> toys;
  for (int i = 0; i < 5; ++i) {
    toys.push_back({Role::kPolicy, 100, 2});
    toys.push_back({Role::kBound, 100 + kGap, 2});
  }
  // Out of reach, just out of reach, at its edge, and within it.
  for (const double target : {0.1, 0.98, 1.2, 1.3, 1.6}) {
    int too_low = 0, too_high = 0, reached = 0;
    std::vector<double> errors;
    for (int seed = 0; seed < kRuns; ++seed) {
      const ToyRun run =
          PlanToys(toys, {.target_gap_percent = target, .effort = 0.1}, seed);
      const Figure& gap = *run.last().gap;

      too_low += gap.interval().high < kGap;
      too_high += gap.interval().low > kGap;
      reached += run.result.stop == TARGET_REACHED;
      errors.push_back((gap.value - kGap) / gap.standard_error());
    }
    SCOPED_TRACE(target);

    // With one fixed sample each would be 10, with a deviation of 3. The first
    // is the dangerous one.
    EXPECT_LE(too_low, 20);
    EXPECT_LE(too_low + too_high, kRuns / 10);
    EXPECT_NEAR(SampleMean(errors).value(), 0, 0.5);
    if (target < kGap) {
      EXPECT_LE(reached, 20);
    } else if (target > 1.25 * kGap) {
      EXPECT_GE(reached, 0.8 * kRuns);
    }
  }
}

TEST(Planner, StopsFeedingAMethodThatHasLost) {
  const ToyRun run = PlanToys(
      {{Role::kPolicy, 90, 3}, {Role::kBound, 101}, {Role::kPolicy, 100, 3}},
      {});
  EXPECT_EQ(run.last().policy, "2");
  EXPECT_GT(run.spent[2], 5 * run.spent[0]);
  EXPECT_TRUE(run.result.lines[0].ok());
  EXPECT_EQ(run.result.stop, GAP_STALLED);
}

TEST(Planner, RefinesOnlyAsFarAsTheTargetNeeds) {
  const std::vector<Toy> toys = {{Role::kPolicy, 100},
                                 {Role::kBound, 110, 0, -8, 1e10}};
  const ToyRun loose = PlanToys(toys, {.target_gap_percent = 9.5});
  EXPECT_EQ(loose.result.stop, TARGET_REACHED);
  EXPECT_LT(loose.spent[1], 2e9);
  const ToyRun tight = PlanToys(toys, {.target_gap_percent = 3});
  EXPECT_EQ(tight.result.stop, TARGET_REACHED);
  EXPECT_DOUBLE_EQ(tight.last().gap->value, 2);
}

TEST(Planner, RefinesOnlyWhatIsWorthItsWork) {
  // The middle level takes a ninth off the gap, for an eighth of this work.
  const auto gap = [](double work) {
    return PlanToys({{Role::kPolicy, 100}, {Role::kBound, 110, 0, -8, work}},
                    {})
        .last()
        .gap->value;
  };
  EXPECT_DOUBLE_EQ(gap(1e10), 2);
  EXPECT_DOUBLE_EQ(gap(1e11), 9);
}

TEST(Planner, FindsAPolicyThatOnlyItsFullFitMakesTheBest) {
  const ToyRun run = PlanToys({{Role::kPolicy, 100},
                               {Role::kBound, 110},
                               {Role::kPolicy, 99, 0, 3, 4e10}},
                              {});
  EXPECT_EQ(run.last().policy, "2");
  EXPECT_DOUBLE_EQ(run.last().gap->value, 8);
}

TEST(Planner, LeavesOutTheFullFitOfAPolicyThatFittingHasNotMoved) {
  const ToyRun run = PlanToys({{Role::kPolicy, 100},
                               {Role::kBound, 110},
                               {Role::kPolicy, 99.9, 0, 0, 4e9}},
                              {});
  EXPECT_DOUBLE_EQ(run.spent[2], (1.0 / 64 + 1.0 / 8) * 4e9);
}

TEST(Planner, SamplesLittleOfABoundThatItIsAboutToRefine) {
  constexpr double kFit = 2e10;
  const ToyRun run =
      PlanToys({{Role::kPolicy, 100}, {Role::kBound, 110, 80, -4, kFit}}, {});
  const auto last_fit = std::find_if(
      run.result.rounds.rbegin(), run.result.rounds.rend(),
      [](const Round& round) { return round.activity == "refine 1"; });
  ASSERT_GT(last_fit->work, kFit);
  // All the fits and their pilots take 1.25 times the last one's work.
  EXPECT_LT(last_fit->work, 1.5 * kFit);
  EXPECT_GT(run.last().work, last_fit->work);
}

TEST(Planner, SaysWhenTheEffortIsSpent) {
  const std::vector<Toy> toys = {{Role::kPolicy, 100},
                                 {Role::kBound, 110, 0, -8, 1e11}};
  EXPECT_EQ(PlanToys(toys, {.effort = 0.2}).result.stop, EFFORT_SPENT);
  EXPECT_EQ(PlanToys(toys, {.effort = 1}).result.stop, GAP_STALLED);
}

TEST(Planner, Minimises) {
  const ToyRun run = PlanToys({{Role::kPolicy, 105},
                               {Role::kBound, 90},
                               {Role::kPolicy, 101},
                               {Role::kBound, 99}},
                              {.maximizes = false});
  EXPECT_DOUBLE_EQ(run.last().gap->value, 2);
}

TEST(Planner, AnInterruptKeepsTheLastRoundsBracket) {
  std::atomic<bool> interrupt = false;
  const Limits limits(HUGE_VAL, &interrupt);
  const ToyRun run = PlanToys(
      {{Role::kPolicy, 100, 3}, {Role::kBound, 110}, {Role::kBound, 101}},
      {.ended = [&](const Round&) { interrupt = true; }});
  EXPECT_EQ(run.result.stop, INTERRUPTED);
  EXPECT_EQ(run.last().bound, "1");
  EXPECT_TRUE(absl::IsCancelled(run.result.lines[2].status()));
}

}  // namespace
}  // namespace wcdp
