#include "solvers/common/rare_events.h"

#include <vector>

#include "models/common/random.h"
#include "models/common/testing.h"
#include "solvers/common/sample_mean.h"

namespace wcdp {
namespace {

std::vector<double> Noise(int size) {
  std::vector<double> samples(size);
  for (int i = 0; i < size; ++i) samples[i] = RandomStream(1).Normal(i);
  return samples;
}

TEST(AllowForUnseen, ASampleThatSawLittleGetsTheRuleOfThree) {
  std::vector<double> samples(300, 7);
  samples[0] = 6;
  const Unseen unseen =
      AllowForUnseen(samples, {.loss = 2, .periods = 10, .ceiling = 8});
  EXPECT_DOUBLE_EQ(unseen.below, 0.2);
  EXPECT_DOUBLE_EQ(unseen.above, 0.01);
  EXPECT_FALSE(AllowForUnseen(samples, {}).any());
}

TEST(AllowForUnseen, OnlyADisasterWidensAVariedSample) {
  std::vector<double> samples = Noise(300);
  EXPECT_FALSE(
      AllowForUnseen(samples, {.loss = 5, .periods = 10, .ordinary = 1}).any());
  EXPECT_DOUBLE_EQ(AllowForUnseen(samples, {.loss = 1e3, .ordinary = 1}).below,
                   10);
  samples[0] = -1e3;
  EXPECT_FALSE(AllowForUnseen(samples, {.loss = 1e3, .ordinary = 1}).any());
}

TEST(SampleMean, ADifferenceTurnsTheAllowanceRound) {
  SampleMean policy(std::vector<double>{1, 1});
  policy.set_unseen({.below = 3});
  const SampleMean gap = SampleMean(2) - policy;
  EXPECT_EQ(gap.interval().low, 1);
  EXPECT_EQ(gap.interval().high, 4);
  EXPECT_EQ(gap.standard_error(), 1);
}

TEST(AllowForUnseen, AnEverydayEventCanDwarfAQuietSample) {
  Risk risk{.loss = 1e3, .ordinary = 1e3};
  EXPECT_FALSE(AllowForUnseen(Noise(300), risk).any());
  risk.everyday_counts = true;
  EXPECT_DOUBLE_EQ(AllowForUnseen(Noise(300), risk).below, 10);
}

TEST(AllowForUnseen, ADisasterMayRaiseABoundToItsCeiling) {
  EXPECT_NEAR(
      AllowForUnseen(Noise(300), {.loss = 1e3, .ordinary = 1, .ceiling = 500})
          .above,
      5, 0.01);
}

TEST(AllowForUnseen, RareMovesMayLiftABoundByTheirOwnChance) {
  std::vector<double> samples(100);
  for (int i = 0; i < samples.size(); ++i) samples[i] = 1e-3 * (i % 5 - 2);
  const auto above = [&](double chance) {
    return AllowForUnseen(samples, {.loss = 1, .rare_moves = {chance, 10}})
        .above;
  };
  EXPECT_DOUBLE_EQ(above(0.01), 0.1);
  EXPECT_EQ(above(1e-9), 0);
  EXPECT_EQ(above(0.5), 0);
}

// The tail has a standard deviation of 1 in the first two, and of 10 in the
// last.
TEST(AllowForUnseen, TheTailsSpreadIsNeitherAnEventNorToBeMissed) {
  Risk risk{.loss = 100, .ordinary = 100, .everyday_counts = true};
  EXPECT_FALSE(AllowForUnseen(Noise(300), risk).any());
  risk.tail = {.start = 100, .weight = 0.01, .chance = 1};
  EXPECT_DOUBLE_EQ(AllowForUnseen(Noise(300), risk).below, 1);
  risk = {.loss = 1, .tail = {.start = 1000, .weight = 0.01, .chance = 1}};
  EXPECT_NEAR(AllowForUnseen(Noise(4), risk).below, 15, 0.1);
  // No scenario had a tail, which would have added a tenth.
  risk = {.gain = 1, .tail = {.weight = 0.1, .chance = 0.01}};
  EXPECT_DOUBLE_EQ(AllowForUnseen(std::vector<double>(30, 70), risk).above,
                   0.8);
}

}  // namespace
}  // namespace wcdp
