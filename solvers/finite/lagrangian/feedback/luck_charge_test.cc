#include "solvers/finite/lagrangian/feedback/luck_charge.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <random>
#include <vector>

#include "gtest/gtest.h"

namespace wcdp {
namespace {

// One action, which leads to state i with the chance `row[i]`.
Stage StageWithRow(const std::vector<double>& row) {
  Stage stage{.first_next = {0, static_cast<int>(row.size())},
              .probability = row};
  for (int i = 0; i < row.size(); ++i) stage.next_state.push_back(i);
  return stage;
}

// The least of E|S - c| over c, from the whole distribution of S.
double MeanDistanceFromMedian(const std::map<double, double>& law) {
  double below = 0, median = 0, mean = 0;
  for (const auto& [value, chance] : law) {
    if (below < 0.5) median = value;
    below += chance;
  }
  for (const auto& [value, chance] : law)
    mean += chance * std::abs(value - median);
  return mean;
}

std::map<double, double> WithOneMore(const std::map<double, double>& law,
                                     const std::vector<double>& row,
                                     const std::vector<double>& values) {
  std::map<double, double> sum;
  for (const auto& [value, chance] : law) {
    for (int i = 0; i < row.size(); ++i)
      sum[value + values[i]] += chance * row[i];
  }
  return sum;
}

TEST(LuckCharge, NeverExceedsTheMeanSizeOfTheSum) {
  std::mt19937 bits(1);
  const auto uniform = [&] {
    return (static_cast<double>(bits()) + 0.5) / 0x1p32;
  };
  double closest = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    const int copies = 1 + trial % 5;
    const double frequency = FrequencyFor(std::pow(10, 2 * uniform() - 1.5));
    std::map<double, double> law = {{0, 1}};
    double charges = 0, unshared = 1;
    for (int c = 0; c < copies; ++c) {
      std::vector<double> row, values;
      for (double left = 1; left > 0; left -= row.back()) {
        const bool last = row.size() == 1 + trial % 2;
        // Some outcomes are rare and large, and some sums lie on a lattice.
        row.push_back(last ? left : left * std::pow(uniform(), 1 + trial % 4));
        values.push_back(trial % 3 == 0 ? static_cast<double>(row.size())
                                        : uniform() / std::sqrt(row.back()));
      }
      const double share =
          unshared / (copies - c) * (c + 1 < copies ? 0.5 + uniform() : 1);
      unshared -= share;
      charges +=
          LuckCharge(StageWithRow(row), 0, values.data(), 1, share, frequency);
      law = WithOneMore(law, row, values);
    }
    const double truth = MeanDistanceFromMedian(law);
    EXPECT_LE(charges, truth + 1e-12) << trial;
    closest = std::max(closest, charges / truth);
  }
  EXPECT_GT(closest, 0.9);
}

TEST(LuckCharge, IsNearlyExactForManyCopiesWithSkewedRows) {
  constexpr int kCopies = 100;
  const std::vector<double> row = {0.9, 0.1}, up = {0, 1}, down = {0, -1};
  const double frequency = FrequencyFor(3 * std::sqrt(2 / std::numbers::pi));
  std::map<double, double> law = {{0, 1}};
  double charges = 0;
  for (int c = 0; c < kCopies; ++c) {
    const std::vector<double>& values = c % 2 == 0 ? up : down;
    law = WithOneMore(law, row, values);
    charges += LuckCharge(StageWithRow(row), 0, values.data(), 1, 1.0 / kCopies,
                          frequency);
  }
  EXPECT_LE(charges, MeanDistanceFromMedian(law));
  EXPECT_GT(charges, 0.95 * MeanDistanceFromMedian(law));
}

}  // namespace
}  // namespace wcdp
