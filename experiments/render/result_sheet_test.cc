#include "experiments/render/result_sheet.h"

#include <string>

#include "absl/strings/str_split.h"
#include "experiments/render/diff.h"
#include "experiments/render/report.h"
#include "models/common/testing.h"

namespace wcdp {
namespace {

using testing::HasSubstr;
using testing::Not;

ResultTable TableNamed(const std::string& name) {
  auto table = Parse<ResultTable>(R"pb(
    rows {
      estimates { method: "lagrangian" kind: UPPER_BOUND value: -2 }
      estimates { value: -3 standard_error: 0.3 samples: 9 }
    })pb");
  table.set_title(name);
  table.mutable_rows(0)->set_case_(name);
  table.mutable_rows(0)->mutable_estimates(1)->set_method(name);
  table.mutable_rows(0)->mutable_estimates(1)->set_note(name);
  return table;
}

TEST(Render, NamesStayText) {
  const ResultTable table = TableNamed("=1+<b>a|b_ \\input{x} & \"5%\"\n\x1B");
  EXPECT_THAT(Must(Render(table, "csv")),
              HasSubstr("\n\"'=1+<b>a|b_ \\input{x} & \"\"5%\"\"  "
                        "\",lagrangian,UPPER_BOUND,-2,"));
  EXPECT_THAT(
      Must(Render(table, "markdown")),
      HasSubstr("| =1+&lt;b&gt;a\\|b\\_ \\\\input{x} &amp; \"5%\"   |"));
  EXPECT_THAT(Must(Render(table, "latex")),
              HasSubstr("b\\_ \\textbackslash{}input\\{x\\} \\& \"5\\%\""));
  EXPECT_THAT(Must(Render(table, "text")), Not(HasSubstr("\x1B")));
  EXPECT_THAT(Must(HtmlReport({table})),
              testing::AllOf(HasSubstr("<svg"), HasSubstr("&lt;b&gt;"),
                             Not(HasSubstr("<b>"))));
}

TEST(Render, ATableMayChooseItsDecimals) {
  ResultTable table = TableNamed("m");
  table.set_decimals(7);
  EXPECT_THAT(Must(Render(table, "text")), HasSubstr("-3.0000000  0.3000000"));
}

TEST(Report, CountsEachPublishedNumberOnce) {
  const auto table = [](const std::string& name, const std::string& printed,
                        Verdict verdict) {
    ResultTable made = TableNamed("m");
    made.set_experiment("paper/" + name);
    made.set_citation("A paper.");
    Comparison& comparison =
        *made.mutable_rows(0)->mutable_estimates(0)->mutable_comparison();
    comparison.set_printed(printed);
    comparison.set_verdict(verdict);
    return made;
  };
  const std::string report = Must(HtmlReport(
      {table("first", "1.5", MATCHED), table("again", "2.5", DIFFERS),
       table("second", "1.5", TIGHTER)}));
  // Matched, tighter and differs.
  EXPECT_THAT(report,
              testing::ContainsRegex(
                  "<th>paper</th><td[^0-9]*1<[^0-9]*0<[^0-9]*1<[^0-9]*0<"));
}

TEST(Render, TextFits100Columns) {
  for (const absl::string_view line : absl::StrSplit(
           Must(Render(TableNamed(std::string(250, 'x') + " y"), "text")),
           '\n')) {
    EXPECT_LE(line.size(), 100);
  }
}

TEST(Diff, ShowsMovesInStandardErrorsAndWhatOnlyOneHas) {
  const ResultTable a = TableNamed("m");
  EXPECT_TRUE(Diff(a, a).sections.empty());
  ResultTable b = a;
  b.mutable_rows(0)->mutable_estimates(1)->set_value(-4);
  b.mutable_rows(0)->mutable_estimates(1)->set_standard_error(0.4);
  b.add_rows()->set_case_("new");
  EXPECT_EQ(ToCsv(Diff(a, b)),
            "case,method,A,B,change,in "
            "s.e.,remark\nm,m,-3.0000,-4.0000,-1.0000,-2.0,\nnew,(whole "
            "case),,,,,only in B\n");
}

TEST(Render, LatexGetsCommandsForSymbols) {
  EXPECT_THAT(Must(Render(TableNamed("β ≤ 1"), "latex")),
              HasSubstr("$\\beta$ $\\leq$ 1"));
}

TEST(Render, JsonKeepsTheColumnsInOrder) {
  const Sheet sheet{.title = "\"t\"",
                    .section_heading = "z",
                    .columns = {{"b"}, {"a"}},
                    .sections = {{"s", {{"1", "2"}}}}};
  EXPECT_THAT(ToJson(sheet),
              testing::AllOf(HasSubstr(R"("title": "\"t\"")"),
                             HasSubstr(R"({"z": "s", "b": "1", "a": "2"})")));
}

TEST(Render, SmallValuesKeepTheirDigitsAndRemarksReachCsv) {
  const auto table = Parse<ResultTable>(
      "rows { warnings: 'mind' estimates { method: 'm' value: 5.73812e-10 "
      "samples: 9 interval_low: 5e-10 interval_high: 6e-10 stop_reason: "
      "TIME_LIMIT note: 'why' } }");
  EXPECT_THAT(
      Must(Render(table, "text")),
      testing::AllOf(HasSubstr("5.7381e-10"), HasSubstr("WARNING: mind")));
  EXPECT_THAT(ToCsv(table), HasSubstr(",5e-10,6e-10,TIME_LIMIT,why,mind\n"));
}

TEST(ResultSheet, ASuffixDoesNotChangeWhatAGapIs) {
  const auto table = Parse<ResultTable>(
      "rows { gaps { method: 'gap1st' policy: 'a' bound: 'b' } gaps { method: "
      "'gap1_percent1st' policy: 'a' bound: 'b' } gaps { method: 'gap2nd' "
      "policy: 'a' bound: 'c' } }");
  EXPECT_THAT(
      ResultSheet(table).notes,
      testing::ElementsAre("gap1st is the distance from a to b.",
                           "gap1_percent is the gap over the policy's value.",
                           "gap2nd is the distance from a to c."));
}

}  // namespace
}  // namespace wcdp
