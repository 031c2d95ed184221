#ifndef WCDP_TESTS_SUPPORT_STOPWATCH_H_
#define WCDP_TESTS_SUPPORT_STOPWATCH_H_

#include <algorithm>
#include <cmath>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/time/clock.h"

namespace wcdp {

// The least wall time of some calls. Benchmarks time both sides of a ratio with
// it in one run, so that the machine's speed cancels.
inline double Seconds(absl::FunctionRef<void()> work, int repetitions = 1) {
  double least = HUGE_VAL;
  for (int i = 0; i < repetitions; ++i) {
    const absl::Time start = absl::Now();
    work();
    least = std::min(least, absl::ToDoubleSeconds(absl::Now() - start));
  }
  return least;
}

// Of an odd number of values.
inline double Median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

// How many times longer `slow` takes than `fast`: the median of some rounds. A
// machine's speed drifts, so the two take turns, and `fast` is repeated until
// it has lasted a third as long.
inline double TimeRatio(absl::FunctionRef<void()> slow,
                        absl::FunctionRef<void()> fast, int rounds) {
  std::vector<double> ratios;
  for (int round = 0; round < rounds; ++round) {
    const double slow_seconds = Seconds(slow);
    double fast_seconds = 0;
    int calls = 0;
    for (; fast_seconds < slow_seconds / 3; ++calls)
      fast_seconds += Seconds(fast);
    ratios.push_back(slow_seconds * calls / fast_seconds);
  }
  return Median(ratios);
}

}  // namespace wcdp

#endif  // WCDP_TESTS_SUPPORT_STOPWATCH_H_
