#include "experiments/summary/gaps.h"

#include <string>
#include <vector>

#include "experiments/summary/average.h"
#include "models/common/random.h"
#include "models/common/testing.h"

namespace wcdp {
namespace {

// The gap from the best of three noisy policies to a bound of 1. The first two
// are worth 0, and the last `edge`.
Estimate GapOf(int seed, double edge) {
  std::vector<Finding> findings = {{"bound", Role::kBound, SampleMean(1)}};
  for (int k = 0; k < 3; ++k) {
    std::vector<double> samples(100);
    for (int i = 0; i < samples.size(); ++i)
      samples[i] = RandomStream(seed).Normal(i, k) + (k == 2 ? edge : 0);
    findings.push_back({absl::StrCat(k), Role::kPolicy, SampleMean(samples)});
  }
  Row row;
  for (const Finding& finding : findings)
    *row.add_estimates() = Describe(finding.label, finding.upward);
  TaskResult result;
  MeasureGaps({}, findings, &result);
  ChooseGaps({}, {result}, &row);
  return row.gaps(0);
}

TEST(ChooseGaps, FavoursMeritAndNotLuck) {
  constexpr int kRuns = 500;
  double mean = 0;
  for (int seed = 0; seed < kRuns; ++seed) {
    mean += GapOf(seed, 0).value() / kRuns;
    EXPECT_EQ(GapOf(seed, 0.9).policy(), "2");
  }
  // The best of three means would give 1 - 0.085.
  EXPECT_NEAR(mean, 1, 0.025);
}

TEST(ChooseGaps, PassesOverABoundThatAnUnseenEventCouldRaise) {
  const auto chosen = [](double allowance) {
    SampleMean widened({1.0, 1.001, 1.002});
    widened.set_unseen({.above = allowance});
    const std::vector<Finding> findings = {
        {"policy", Role::kPolicy, SampleMean(0)},
        {"widened", Role::kBound, widened},
        {"plain", Role::kBound, SampleMean({1.1, 1.101, 1.102})}};
    Row row;
    for (const Finding& finding : findings)
      *row.add_estimates() = Describe(finding.label, finding.upward);
    TaskResult result;
    MeasureGaps({}, findings, &result);
    ChooseGaps({}, {result}, &row);
    return row.gaps(0).bound();
  };
  EXPECT_EQ(chosen(0.5), "plain");
  EXPECT_EQ(chosen(0.05), "widened");
}

}  // namespace
}  // namespace wcdp
