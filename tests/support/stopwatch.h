#ifndef WCDP_TESTS_SUPPORT_STOPWATCH_H_
#define WCDP_TESTS_SUPPORT_STOPWATCH_H_

#include <algorithm>
#include <cmath>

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

}  // namespace wcdp

#endif  // WCDP_TESTS_SUPPORT_STOPWATCH_H_
