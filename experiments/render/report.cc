#include "experiments/render/report.h"

#include <array>
#include <map>
#include <set>
#include <utility>

#include "absl/algorithm/container.h"
#include "absl/strings/str_cat.h"
#include "experiments/ranking/rank.h"
#include "experiments/ranking/ranking_charts.h"
#include "experiments/ranking/ranking_tables.h"
#include "experiments/render/charts.h"
#include "experiments/render/html_page.h"
#include "experiments/render/result_sheet.h"
#include "experiments/rows.h"
#include "models/common/status_macros.h"

namespace wcdp {
namespace {

constexpr char kVerdictKey[] =
    R"(<p>A number is <em>matched</em> if it lies within a 99% tolerance of the printed one, <em>tighter</em> if it is
nearer the optimum beyond that tolerance, and otherwise <em>differs</em>. An <em>input</em> was used to build the
instance. Kinds say which side of the optimal value a number lies on.</p>
)";

// More rows than this do not fit a phone, and scroll instead.
constexpr size_t kMostFittedRows = 20;

// Our own folders, in the report's order. Any other goes by its own name, after
// them.
constexpr std::array<std::pair<const char*, const char*>, 14> kPaperNames = {{
    {"ye_zhu_zhou", "Ye, Zhu and Zhou: Weakly Coupled Dynamic Program"},
    {"bertsimas_misic", "Bertsimas and Mišić, 2016"},
    {"brown_haugh_2017", "Brown and Haugh, 2017"},
    {"cire", "Cire, Nadarajah, Pakiman and Soheili, 2026"},
    {"el_shar_jiang_2023", "El Shar and Jiang, 2023"},
    {"gast_narasimha", "Gast and Narasimha, 2025"},
    {"hong_2023", "Hong, Xie, Chen and Wang, 2023"},
    {"hong_2024", "Hong, Xie, Chen and Wang, 2024"},
    {"sun_liu_liu_wiesemann", "Sun, Liu, Liu and Wiesemann"},
    {"topaloglu", "Topaloglu, 2009"},
    {"zhang_frazier", "Zhang and Frazier, 2021"},
    {"zhang_frazier_2022", "Zhang and Frazier, 2022"},
    {"wcdp", "wcdp's own experiments"},
    {"suite", "The suite, instance by instance"},
}};

constexpr std::array<const char*, 2> kOpeningTables = {"ye_zhu_zhou/table1",
                                                       "ye_zhu_zhou/table2"};

struct Paper {
  std::string name;
  // Places in the list of all tables.
  std::vector<int> tables;
};

std::vector<Paper> GroupByPaper(const std::vector<ResultTable>& tables) {
  std::map<std::string, std::vector<int>> folders;
  for (int i = 0; i < tables.size(); ++i) {
    const std::string& name = tables[i].experiment();
    const size_t slash = name.find('/');
    folders[slash == std::string::npos ? "Other experiments"
                                       : name.substr(0, slash)]
        .push_back(i);
  }
  std::vector<Paper> papers;
  for (const auto& [folder, name] : kPaperNames) {
    if (auto entry = folders.extract(folder))
      papers.push_back({name, std::move(entry.mapped())});
  }
  for (auto& [folder, own] : folders)
    papers.push_back({folder, std::move(own)});
  return papers;
}

Sheet VerdictCounts(const std::vector<ResultTable>& tables,
                    const std::vector<Paper>& papers) {
  Sheet sheet{.section_heading = "paper",
              .columns = {{"matched", true},
                          {"tighter", true},
                          {"differs", true},
                          {"input", true},
                          {"untested", true}},
              .notes = {"Each published number counts once, with its verdict "
                        "in the first experiment that uses it."}};
  for (const Paper& paper : papers) {
    std::map<Verdict, int> counts;
    // A published number is known by its case, column and digits.
    std::set<std::array<std::string, 3>> counted;
    for (const int i : paper.tables) {
      for (const Row& row : tables[i].rows()) {
        for (const Estimate* estimate : NumbersOf(row)) {
          const Comparison& comparison = estimate->comparison();
          if (estimate->has_comparison() &&
              counted
                  .insert(
                      {row.case_(), estimate->method(), comparison.printed()})
                  .second)
            ++counts[comparison.verdict()];
        }
      }
    }
    if (counts.empty()) continue;
    std::vector<std::string> cells;
    for (const Verdict verdict : {MATCHED, TIGHTER, DIFFERS, INPUT, UNTESTED})
      cells.push_back(absl::StrCat(counts[verdict]));
    sheet.sections.push_back({paper.name, {cells}});
  }
  return sheet;
}

std::string Heading(int level, const std::string& id, const std::string& text) {
  return absl::StrCat("<h", level, " id=\"", id, "\">", EscapeHtml(text), "</h",
                      level, ">\n");
}

std::string Link(const std::string& id, const std::string& text) {
  return absl::StrCat("<a href=\"#", id, "\">", EscapeHtml(text), "</a>");
}

std::string Figures(const std::vector<Chart>& charts) {
  std::string html = "<div class=\"plots\">\n";
  for (const Chart& chart : charts)
    absl::StrAppend(&html,
                    chart.categories.size() > kMostFittedRows
                        ? "<figure class=\"wide\">"
                        : "<figure>",
                    ToSvg(chart), "</figure>\n");
  return html + "</div>\n";
}

std::string Origin(const ResultTable& table) {
  return absl::StrCat("<p class=\"note\">", EscapeHtml(table.experiment()),
                      ", seed ", table.seed(), "</p>\n");
}

}  // namespace

absl::StatusOr<std::string> HtmlReport(const std::vector<ResultTable>& tables) {
  // Two sizes make no curve.
  constexpr int kLeastSizes = 3;
  std::string opening;
  std::vector<std::string> titles, bodies;
  for (const ResultTable& table : tables) {
    if (!IsSuite(table)) {
      const Sheet sheet = ResultSheet(table);
      titles.push_back(sheet.title);
      bodies.push_back(Origin(table) + Figures(ChartsOf(table)) +
                       ToHtml(sheet));
      continue;
    }
    WCDP_ASSIGN_OR_RETURN(const Ranking ranking,
                          At(table.experiment(), Rank(table, "full")));
    const Sheet places = RankingSheet(ranking), gaps = GapSheet(ranking);
    absl::StrAppend(
        &opening,
        Heading(2, absl::StrCat("ranking", titles.size()), places.title),
        ToHtml(places), Figures({ProfileChart(ranking)}));
    titles.push_back(gaps.title);
    bodies.push_back(Origin(table) + Figures(GapCharts(ranking, kLeastSizes)) +
                     ToHtml(gaps));
  }

  const std::vector<Paper> papers = GroupByPaper(tables);
  std::string contents, rest;
  for (int p = 0; p < papers.size(); ++p) {
    const std::string paper_id = absl::StrCat("paper", p);
    std::string links, sections;
    for (const int i : papers[p].tables) {
      const std::string id = absl::StrCat("table", i);
      absl::StrAppend(&links, "<li>", Link(id, titles[i]), "</li>\n");
      if (absl::c_linear_search(kOpeningTables, tables[i].experiment())) {
        absl::StrAppend(&opening, Heading(2, id, titles[i]), bodies[i]);
      } else {
        absl::StrAppend(&sections, Heading(3, id, titles[i]), bodies[i]);
      }
    }
    absl::StrAppend(&contents, "<li>", Link(paper_id, papers[p].name),
                    "</li>\n");
    absl::StrAppend(&rest, Heading(2, paper_id, papers[p].name), "<ul>\n",
                    links, "</ul>\n", sections);
  }
  const Sheet counts = VerdictCounts(tables, papers);
  return HtmlPage(
      "wcdp results", "",
      absl::StrCat(
          opening.empty()
              ? ""
              : "<p>" + Link("papers", "All results, by paper") + "</p>\n",
          opening, Heading(2, "papers", "All results, by paper"), "<ul>\n",
          contents, "</ul>\n", kVerdictKey,
          counts.sections.empty() ? "" : ToHtml(counts), rest));
}

}  // namespace wcdp
