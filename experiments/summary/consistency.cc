#include "experiments/summary/consistency.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_format.h"

namespace wcdp {
namespace {

// About four standard errors, which chance alone next to never gives.
constexpr double kReach = 2;
// That of `exact`, at its worst.
constexpr double kPrecision = 1e-6;

double Lowest(const Estimate& estimate) {
  return estimate.value() -
         (estimate.samples() > 0
              ? kReach * (estimate.value() - estimate.interval_low())
              : 0);
}

double Highest(const Estimate& estimate) {
  return estimate.value() +
         (estimate.samples() > 0
              ? kReach * (estimate.interval_high() - estimate.value())
              : 0);
}

}  // namespace

void WarnOfContradictions(double scale, Row* row) {
  for (const Estimate& low : row->estimates()) {
    for (const Estimate& high : row->estimates()) {
      if (&low == &high || low.kind() == Estimate::UPPER_BOUND ||
          high.kind() == Estimate::LOWER_BOUND)
        continue;
      const double size = std::max(
          {std::abs(low.value()), std::abs(high.value()), 1e-2 * scale});
      if (Lowest(low) - Highest(high) <= kPrecision * size) continue;
      row->add_warnings(absl::StrFormat(
          "%s (%.8g) lies above %s (%.8g) by more than their errors, so one of "
          "them is wrong; cite neither, nor a gap built on them",
          low.method(), low.value(), high.method(), high.value()));
    }
  }
}

}  // namespace wcdp
