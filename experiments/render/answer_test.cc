#include "experiments/render/answer.h"

#include <string>

#include "experiments/render/result_sheet.h"
#include "models/common/testing.h"

namespace wcdp {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

const char kPolicy[] =
    "estimates { method: 'mine' kind: LOWER_BOUND value: 201.23456 samples: 9 "
    "standard_error: 0.5 interval_low: 200.11 interval_high: 202.37 } ";
const char kBound[] =
    "estimates { method: 'top' kind: UPPER_BOUND value: 211.5 "
    "note: 'a coarse grid' } ";
const char kRest[] =
    "estimates { method: 'loose' kind: UPPER_BOUND value: 300 note: 'aside' } "
    "gaps { method: 'gap' policy: 'mine' bound: 'top' value: 10.26544 "
    "samples: 9 standard_error: 0.5 interval_high: 11.39 } "
    "gaps { method: 'gap1_percent' policy: 'mine' bound: 'top' value: 5.10123 "
    "samples: 9 standard_error: 0.25 interval_high: 5.6789 } "
    "skipped { method: 'exact' reason: 'too large' } "
    "skipped { method: 'late' reason: 'interrupted' cut_short: true } "
    "rounds {} rounds {} stop: GAP_STALLED ";

Sheet SheetOf(const std::string& row, bool verbose = false) {
  return SolveSheet(Parse<ResultTable>("rows { " + row + " }"),
                    {.verbose = verbose});
}

std::string WholeRow() { return std::string(kPolicy) + kBound + kRest; }

TEST(SolveSheet, OpensWithTheAnswer) {
  EXPECT_THAT(
      ToText(SheetOf(WholeRow())),
      StartsWith("The best policy here, mine, is worth 201.2 (95% interval "
                 "200.1 to 202.4).\n"
                 "The bound, top, is 211.5000.\n"
                 "The gap is 10.3, or 5.10% (the 95% interval ends at 5.68%): "
                 "no policy can add more.\n"
                 "Stopped after 2 rounds: the gap no longer shrinks.\n\n"));
  EXPECT_THAT(SheetOf(kPolicy).opening,
              ElementsAre(HasSubstr("; no bound was computed.")));
  EXPECT_THAT(SheetOf(kBound).opening,
              ElementsAre(StartsWith("No policy is worth more than 211.5")));
}

TEST(SolveSheet, LeavesOutOnlyWhatDoesNotBearOnTheAnswer) {
  const auto always = AllOf(HasSubstr("a coarse grid"), HasSubstr("loose"),
                            HasSubstr("Skipped late"));
  const std::string brief = ToText(SheetOf(WholeRow())),
                    verbose = ToText(SheetOf(WholeRow(), /*verbose=*/true));
  EXPECT_THAT(brief, always);
  EXPECT_THAT(verbose, always);
  for (const char* detail :
       {"aside", "too large", "gap1_percent", "201.2346"}) {
    EXPECT_THAT(brief, Not(HasSubstr(detail)));
    EXPECT_THAT(verbose, HasSubstr(detail));
  }
}

TEST(SolveSheet, AWarningTakesTheAnswersPlace) {
  EXPECT_THAT(ToText(SheetOf(WholeRow() + "warnings: 'they cross'")),
              AllOf(StartsWith("There is no answer"),
                    HasSubstr("WARNING: they cross")));
}

TEST(FormatToError, KeepsTheDigitsThatTheErrorSupports) {
  EXPECT_EQ(FormatToError(12.34567, 0.04), "12.35");
  EXPECT_EQ(FormatToError(12.34567, 0.02), "12.346");
  EXPECT_EQ(FormatToError(1234567.8, 4100), "1235000");
  EXPECT_EQ(FormatToError(-0.004, 0.5), "0.0");
  EXPECT_EQ(FormatToError(1.23456e-9, 4e-11), "1.23e-09");
  EXPECT_EQ(FormatToError(1.23456e15, 4e13), "1.23e+15");
  EXPECT_EQ(FormatToError(12.34567, 0), "12.3457");
}

}  // namespace
}  // namespace wcdp
