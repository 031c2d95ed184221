#include "experiments/compare/verdicts.h"

#include <cmath>
#include <string>

#include "models/common/testing.h"

namespace wcdp {
namespace {

Comparison JudgeOne(const std::string& published, const std::string& cells,
                    const std::string& estimate) {
  auto row = Parse<Row>("case: 'a' instances: 20 estimates { method: 'm' " +
                        estimate + " }");
  Judge(Parse<Published>(published),
        Must(ParsePublishedTable("# source\ncase,m,m_se\na," + cells)), &row);
  return row.estimates(0).comparison();
}

TEST(Verdicts, AnExactNumberMustAgreeToThePrintedDigits) {
  EXPECT_EQ(JudgeOne("", "1.20,", "kind: EXACT value: 1.204").verdict(),
            MATCHED);
  EXPECT_EQ(JudgeOne("", "1.20,", "kind: EXACT value: 1.206").verdict(),
            DIFFERS);
  EXPECT_EQ(JudgeOne("", "1.2,", "kind: EXACT value: 1.206").verdict(),
            MATCHED);
  EXPECT_EQ(JudgeOne("truncated: true", "1.20,", "kind: EXACT value: 1.209")
                .verdict(),
            MATCHED);
  EXPECT_EQ(JudgeOne("truncated: true", "1.20,", "kind: EXACT value: 1.199")
                .verdict(),
            DIFFERS);
}

TEST(Verdicts, TighterMeansNearerTheOptimum) {
  EXPECT_EQ(JudgeOne("", "5.0,", "kind: UPPER_BOUND value: 4").verdict(),
            TIGHTER);
  EXPECT_EQ(JudgeOne("", "5.0,", "kind: UPPER_BOUND value: 6").verdict(),
            DIFFERS);
  EXPECT_EQ(JudgeOne("", "5.0,", "kind: LOWER_BOUND value: 6").verdict(),
            TIGHTER);
  EXPECT_EQ(JudgeOne("", "5.0,", "kind: LOWER_BOUND value: 4").verdict(),
            DIFFERS);
}

// The 99% points of the normal distribution, and of Student's with 19 degrees.
TEST(Verdicts, TheToleranceFollowsTheRule) {
  EXPECT_NEAR(JudgeOne("", "5.0,0.4", "standard_error: 0.3").tolerance(),
              0.05 + 2.575829 * 0.5, 1e-6);
  EXPECT_NEAR(
      JudgeOne("policy_paths: 100", "5.0,", "path_deviation: 10").tolerance(),
      0.05 + 2.575829, 1e-6);
  EXPECT_NEAR(
      JudgeOne("instances: LOST", "5.0,", "instance_deviation: 2").tolerance(),
      0.05 + 2.860935 * 2 * std::sqrt(1.05), 1e-5);
  EXPECT_EQ(JudgeOne("instances: LOST", "5.0,", "value: 5").verdict(),
            UNTESTED);
  EXPECT_EQ(JudgeOne("inputs: 'm'", "5.0,", "value: 5").verdict(), INPUT);
}

TEST(Verdicts, AReasonCoversOnlyItsOwnVerdictAndCases) {
  const std::string reasons =
      "reasons { verdict: DIFFERS columns: 'm' cases: 'b' text: 'no' } reasons "
      "{ verdict: TIGHTER columns: 'm' text: 'yes' }";
  EXPECT_EQ(JudgeOne(reasons, "5.0,", "kind: UPPER_BOUND value: 4").reason(),
            "yes");
  EXPECT_EQ(JudgeOne(reasons, "5.0,", "kind: UPPER_BOUND value: 6").reason(),
            "");
}

TEST(PublishedTable, NamesTheLine) {
  ExpectError(ParsePublishedTable("case,m\na,1\nb,x").status(),
              "line 3: m is 'x'");
  ExpectError(ParsePublishedTable("case,m\na,1,2").status(),
              "line 2: has 3 cells");
  ExpectError(ParsePublishedTable("case,m\na,1\na,2").status(),
              "line 3: case 'a' is repeated");
  ExpectError(ParsePublishedTable("case;m\na;1").status(),
              "line 1: the header");
}

TEST(PublishedTable, TakesQuotedCommasAndCapitals) {
  const PublishedTable table = Must(
      ParsePublishedTable("case,LB,LB_se\n\"n=2, \"\"easy\"\"\",1.5,0.1\n"));
  auto row = Parse<Row>(R"pb(case: 'n=2, "easy"'
                             estimates { method: "LB" value: 1.6 })pb");
  Judge({}, table, &row);
  EXPECT_EQ(row.estimates(0).comparison().verdict(), MATCHED);
  EXPECT_EQ(row.estimates(0).comparison().published_error(), 0.1);
  ExpectError(ParsePublishedTable("case,LB,lb\n").status(), "'lb' is repeated");
}

}  // namespace
}  // namespace wcdp
