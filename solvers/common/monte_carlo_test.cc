#include "solvers/common/monte_carlo.h"

#include <atomic>
#include <cmath>
#include <string>
#include <vector>

#include "models/common/random.h"
#include "models/common/testing.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/common/read_settings.h"
#include "solvers/common/statistics.h"

namespace wcdp {
namespace {

SampleOptions SampleOptionsOf(const std::string& settings) {
  return ReadSampleOptions(Parse<Settings>(settings));
}

Sampler Normal(int seed) {
  return [stream = RandomStream(seed)](int i) { return stream.Normal(i); };
}

TEST(SampleMean, PairsScenarios) {
  const SampleMean a(std::vector<double>{1, 2, 3, 6});
  const SampleMean b(std::vector<double>{0, 1, 2, 5});
  EXPECT_DOUBLE_EQ(a.standard_error(), std::sqrt(14.0 / 3 / 4));
  EXPECT_DOUBLE_EQ((a - b).value(), 1);
  EXPECT_EQ((a - b).standard_error(), 0);
  EXPECT_NEAR((a / a).standard_error(), 0, 1e-15);
  EXPECT_NEAR(CriticalValue(0.95, 4), 3.182446, 1e-6);
}

TEST(SampleMean, ALongerSampleCanBeCutToItsPartners) {
  const SampleMean longer(std::vector<double>{1, 2, 3, 6, 40, -10});
  const SampleMean shorter(std::vector<double>{0, 1, 2, 5});
  const SampleMean difference = longer - shorter + SampleMean(10);
  EXPECT_DOUBLE_EQ(difference.value(), 15);
  EXPECT_GT(difference.sampling_error(), 1);
  EXPECT_DOUBLE_EQ(difference.OnSharedScenarios().value(), 11);
  EXPECT_EQ(difference.OnSharedScenarios().sampling_error(), 0);
}

TEST(SampleBound, AControlKeepsTheMeanAndGivesTheRightError) {
  const SampleOptions options = SampleOptionsOf(
      "scenarios: 41 policy_scenarios: 400 policy_control: true");
  std::vector<double> values, errors;
  for (int seed = 0; seed < 1000; ++seed) {
    const auto policy = [seed](int i) {
      return 100 + RandomStream(seed).Normal(i);
    };
    const Sampler bound = [&](int i) {
      return 0.8 * policy(i) + 0.2 * RandomStream(seed).Normal(i, 1);
    };
    const SampleMean estimate =
        Must(SampleBound(options, bound, {}, policy)).estimate;
    values.push_back(estimate.value());
    errors.push_back(estimate.standard_error());
  }
  const double best_error = std::sqrt(0.04 / 41 + 0.64 / 400);
  EXPECT_NEAR(Mean(values), 80, 4 * best_error / std::sqrt(1000));
  EXPECT_NEAR(std::sqrt(Variance(values)), best_error, 0.1 * best_error);
  EXPECT_NEAR(Mean(errors), best_error, 0.1 * best_error);
}

TEST(SampleBound, StopsForAReasonAndStillCovers) {
  int covered = 0;
  for (int seed = 0; seed < 400; ++seed) {
    const Outcome outcome =
        Must(SampleBound(SampleOptionsOf("precision: 0.1"), Normal(seed)));
    const Range interval = outcome.estimate.interval();
    ASSERT_EQ(outcome.stop_reason, PRECISION_REACHED);
    ASSERT_LE(interval.high - interval.low, 0.2);
    covered += interval.low <= 0 && 0 <= interval.high;
  }
  EXPECT_NEAR(covered, 380, 15);
  const Outcome capped = Must(SampleBound(
      SampleOptionsOf("precision: 0.001 max_scenarios: 250"), Normal(1)));
  EXPECT_EQ(capped.stop_reason, SCENARIO_LIMIT);
  EXPECT_EQ(capped.estimate.samples(), 250);
  const Limits no_time(0);
  EXPECT_EQ(
      Must(SampleBound(SampleOptionsOf("time_limit_seconds: 0"), Normal(1)))
          .stop_reason,
      TIME_LIMIT);
}

TEST(SampleBound, GivesTheSameBitsAndTheFirstErrorOnAnyThreads) {
  std::vector<double> values;
  for (const int threads : {1, 4}) {
    WithThreads(threads, [&] {
      values.push_back(
          Must(SampleBound(SampleOptionsOf("scenarios: 5000"), Normal(1)))
              .estimate.value());
      ExpectError(SampleBound(SampleOptionsOf(""),
                              [](int i) { return i < 7 ? 0 : HUGE_VAL; })
                      .status(),
                  "scenario 7 ", absl::StatusCode::kInternal);
    });
  }
  EXPECT_EQ(values[0], values[1]);
}

TEST(SampleBound, KeepsToTheWorkTargetOnAnyThreads) {
  for (const int threads : {1, 4}) {
    WithThreads(threads, [&] {
      const Outcome outcome = Must(SampleBound(
          SampleOptionsOf("scenarios: 5000 work_target: 1e5"), [](int i) {
            CountWork(1000);
            return i;
          }));
      EXPECT_EQ(outcome.estimate.samples(), 100);
      EXPECT_THAT(outcome.note, testing::HasSubstr("work_target"));
    });
  }
}

// The control's disaster is in its longer sample alone, and the bound has none.
TEST(SampleBound, DropsAControlThatMetARareEvent) {
  const auto noise = [](int i) { return RandomStream(1).Normal(i); };
  const Sampler policy = [&](int i) {
    return noise(i) - (i % 500 == 499 ? 1e4 : 0);
  };
  const SampleOptions options = SampleOptionsOf(
      "scenarios: 200 policy_scenarios: 2000 policy_control: true");
  EXPECT_NEAR(Must(SampleBound(options, noise, {}, policy)).estimate.value(), 0,
              0.3);
}

TEST(FitStrength, TriesEachOnThePilot) {
  std::atomic<int> drawn = 0;
  const auto pilot = [&](double strength) -> Sampler {
    return [&drawn, strength](int) {
      ++drawn;
      return -strength;
    };
  };
  EXPECT_EQ(Must(FitStrength(/*maximizes=*/true, pilot, 5)), 1);
  EXPECT_EQ(drawn, 15);
}

}  // namespace
}  // namespace wcdp
