#include "experiments/render/report.h"

#include <array>
#include <map>
#include <set>

#include "absl/strings/str_cat.h"
#include "experiments/render/charts.h"
#include "experiments/render/html_page.h"
#include "experiments/render/result_sheet.h"
#include "experiments/rows.h"

namespace wcdp {
namespace {

constexpr char kVerdictKey[] =
    R"(<p>A number is <em>matched</em> if it lies within a 99% tolerance of the printed one, <em>tighter</em> if it is
nearer the optimum beyond that tolerance, and otherwise <em>differs</em>. An <em>input</em> was used to build the
instance. Kinds say which side of the optimal value a number lies on.</p>
)";

// More rows than this do not fit a phone, and scroll instead.
constexpr size_t kMostFittedRows = 20;

Sheet VerdictCounts(const std::vector<ResultTable>& tables) {
  using Counts = std::map<Verdict, int>;
  const auto line = [](const std::string& name, Counts counts) {
    std::vector<std::string> cells = {name};
    for (const Verdict verdict : {MATCHED, TIGHTER, DIFFERS, INPUT, UNTESTED})
      cells.push_back(absl::StrCat(counts[verdict]));
    return cells;
  };
  // By paper and experiment.
  std::map<std::string, std::map<std::string, const ResultTable*>> papers;
  for (const ResultTable& table : tables) {
    const std::string& name = table.experiment();
    if (table.has_citation())
      papers[name.substr(0, name.find('/'))][name.substr(name.find('/') + 1)] =
          &table;
  }
  Sheet sheet{.section_heading = "paper",
              .columns = {{"experiment"},
                          {"matched", true},
                          {"tighter", true},
                          {"differs", true},
                          {"input", true},
                          {"untested", true}},
              .notes = {"Each published number counts once, under the first "
                        "experiment that uses it."}};
  for (const auto& [paper, experiments] : papers) {
    Sheet::Section section{paper, {{}}};
    Counts total;
    // A published number is known by its case, column and digits.
    std::set<std::array<std::string, 3>> counted;
    for (const auto& [name, table] : experiments) {
      Counts counts;
      for (const Row& row : table->rows()) {
        for (const Estimate* estimate : NumbersOf(row)) {
          const Comparison& comparison = estimate->comparison();
          if (!estimate->has_comparison() ||
              !counted
                   .insert(
                       {row.case_(), estimate->method(), comparison.printed()})
                   .second)
            continue;
          ++counts[comparison.verdict()];
          ++total[comparison.verdict()];
        }
      }
      if (!counts.empty()) section.lines.push_back(line(name, counts));
    }
    section.lines[0] = line("all", total);
    sheet.sections.push_back(section);
  }
  return sheet;
}

}  // namespace

std::string HtmlReport(const std::vector<ResultTable>& tables) {
  std::string contents, sections;
  for (int i = 0; i < tables.size(); ++i) {
    const Sheet sheet = ResultSheet(tables[i]);
    absl::StrAppend(&contents, "<li><a href=\"#table", i, "\">",
                    EscapeHtml(sheet.title), "</a></li>\n");
    absl::StrAppend(&sections, "<h2 id=\"table", i, "\">",
                    EscapeHtml(sheet.title), "</h2>\n<p class=\"note\">",
                    EscapeHtml(tables[i].experiment()), ", seed ",
                    tables[i].seed(), "</p>\n<div class=\"plots\">\n");
    for (const Chart& chart : ChartsOf(tables[i])) {
      absl::StrAppend(&sections,
                      chart.categories.size() > kMostFittedRows
                          ? "<figure class=\"wide\">"
                          : "<figure>",
                      ToSvg(chart), "</figure>\n");
    }
    absl::StrAppend(&sections, "</div>\n", ToHtml(sheet));
  }
  const Sheet counts = VerdictCounts(tables);
  return HtmlPage(
      "wcdp results", "",
      absl::StrCat(kVerdictKey, counts.sections.empty() ? "" : ToHtml(counts),
                   "<ul>\n", contents, "</ul>\n", sections));
}

}  // namespace wcdp
