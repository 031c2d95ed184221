#include "experiments/summary/consistency.h"

#include <string>

#include "models/common/testing.h"

namespace wcdp {
namespace {

int CountWarnings(const std::string& lower, double unit = 1) {
  auto row = Parse<Row>("estimates { method: 'policy' kind: LOWER_BOUND " +
                        lower + " }");
  for (const auto kind : {Estimate::EXACT, Estimate::UPPER_BOUND}) {
    Estimate& estimate = *row.add_estimates();
    estimate.set_kind(kind);
    estimate.set_value(unit * (kind == Estimate::EXACT ? 10 : 11));
  }
  WarnOfContradictions(unit, &row);
  return row.warnings_size();
}

TEST(WarnOfContradictions, AllowsForErrorsAndRoundingAlone) {
  EXPECT_EQ(CountWarnings("value: 10.000000001"), 0);
  EXPECT_EQ(CountWarnings("value: 10.001"), 1);
  EXPECT_EQ(CountWarnings("value: 12"), 2);
  EXPECT_EQ(CountWarnings("value: 10.001e-10", 1e-10), 1);
  EXPECT_EQ(
      CountWarnings(
          "value: 10.3 samples: 9 interval_low: 10.1 interval_high: 10.5"),
      0);
  EXPECT_EQ(
      CountWarnings(
          "value: 10.5 samples: 9 interval_low: 10.3 interval_high: 10.7"),
      1);
}

}  // namespace
}  // namespace wcdp
