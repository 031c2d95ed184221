#include "experiments/compare/losses.h"

#include <string>

#include "absl/strings/str_cat.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "models/common/testing.h"

namespace wcdp {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

ResultTable TableOf(const std::string& lines, const std::string& name = "a") {
  return Parse<ResultTable>(
      absl::StrCat("rows { case: '", name, "' ", lines, "}"));
}

// Two of these differ by an error of 1, since 0.6 and 0.8 are theirs.
std::vector<std::string> Moving(const std::string& list,
                                const std::string& fields, double from,
                                double to) {
  const auto table = [&](double value, double error) {
    return TableOf(absl::StrCat(list, " { method: 'm' value: ", value,
                                " standard_error: ", error, " ", fields, "}"));
  };
  return FindLosses(table(from, 0.6), table(to, 0.8), 4);
}

TEST(LossesTest, OnlyTheWorseSideCounts) {
  EXPECT_THAT(Moving("estimates", "kind: LOWER_BOUND", 10, 5.9),
              ElementsAre("a: m went from 10 to 5.9, by 4.1 standard errors"));
  EXPECT_THAT(Moving("estimates", "kind: LOWER_BOUND", 10, 6.1), IsEmpty());
  EXPECT_THAT(Moving("estimates", "kind: LOWER_BOUND", 10, 99), IsEmpty());
  EXPECT_EQ(Moving("estimates", "kind: UPPER_BOUND", 10, 15).size(), 1);
  EXPECT_THAT(Moving("estimates", "kind: UPPER_BOUND", 10, 1), IsEmpty());
}

TEST(LossesTest, APolicyOverASpanCountsAndOtherDiagnosticsDoNot) {
  EXPECT_EQ(Moving("diagnostics", "note: 'no lower bound: x'", 10, 1).size(),
            1);
  EXPECT_THAT(Moving("diagnostics", "note: 'no upper bound: x'", 10, 1),
              IsEmpty());
  EXPECT_THAT(Moving("diagnostics", "", 10, 1), IsEmpty());
}

TEST(LossesTest, WhatIsNotSampledMayMoveOnlyByRounding) {
  const auto exact = [](const std::string& value) {
    return TableOf("estimates { method: 'm' kind: EXACT value: " + value + "}");
  };
  EXPECT_THAT(FindLosses(exact("1"), exact("1.000000000001"), 4), IsEmpty());
  EXPECT_THAT(FindLosses(exact("1"), exact("1.01"), 4),
              ElementsAre(HasSubstr("is not sampled")));
}

TEST(LossesTest, ALostLineCountsAndALostCaseOnlyIfNoneIsLeft) {
  const std::string line = "estimates { method: 'm' kind: LOWER_BOUND }";
  EXPECT_THAT(FindLosses(TableOf(line), TableOf(""), 4),
              ElementsAre("a: m is lost"));
  EXPECT_THAT(
      FindLosses(TableOf(line), TableOf("diagnostics { method: 'm' }"), 4),
      ElementsAre("a: m is no longer a bound"));
  ResultTable both = TableOf(line);
  both.MergeFrom(TableOf(line, "b"));
  EXPECT_THAT(FindLosses(both, TableOf(line), 4), IsEmpty());
  EXPECT_EQ(FindLosses(TableOf(line, "b"), TableOf(line), 4).size(), 1);
}

}  // namespace
}  // namespace wcdp
