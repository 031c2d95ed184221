#include "experiments/ranking/ranking_tables.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "experiments/render/result_sheet.h"
#include "experiments/rows.h"
#include "models/common/message_file.h"

namespace wcdp {
namespace {

constexpr char kPlusMinus[] = " ± ";

std::string Points(double value) {
  // Rounded first, so that nothing is shown as -0.00.
  return absl::StrFormat("%.2f", std::round(100 * value) / 100 + 0.0);
}

std::string PointsWithError(double value, double error) {
  return Points(value) + kPlusMinus + Points(error);
}

std::string NameOfSet(const Ranking& ranking) {
  return absl::StrCat(
      ranking.instances_size(),
      ranking.instances_size() == 1 ? " instance of " : " instances of ",
      ranking.suite(), " (", ranking.set(), ")");
}

// Adds for each entrant: on what it failed first, what it declined, and its own
// notes.
std::vector<std::string> WithNotesOnEntrants(const Ranking& ranking,
                                             const std::string& first) {
  std::vector<std::string> notes = {first};
  for (const Ranking::Place& place : ranking.places()) {
    std::vector<std::string> failures;
    int declined = 0;
    std::string doubt;
    for (const Ranking::Instance& instance : ranking.instances()) {
      for (const Row::Skipped& skipped : instance.skipped()) {
        if (skipped.method() != place.policy()) continue;
        if (skipped.failed())
          failures.push_back(instance.name() + ", " + skipped.reason());
        else
          ++declined;
      }
      const Ranking::Result* const result =
          FindResult(instance, place.policy());
      if (result != nullptr && result->has_note()) doubt = result->note();
    }
    if (!failures.empty())
      notes.push_back(absl::StrCat(place.policy(), " failed on ",
                                   failures.size(), " of them. On ",
                                   failures[0]));
    if (declined > 0)
      notes.push_back(
          absl::StrCat(place.policy(), " declined ", declined, " of them."));
    if (!doubt.empty()) notes.push_back(place.policy() + ": " + doubt);
  }
  return notes;
}

std::string LatexCell(const std::string& cell, bool numeric) {
  if (!numeric || cell.empty()) return EscapeLatex(cell);
  return absl::StrCat("$", absl::StrReplaceAll(cell, {{kPlusMinus, " \\pm "}}),
                      "$");
}

// The first of the sheet's notes ends the caption. The others are of no use in
// a paper. A long table goes on in further floats.
std::string LatexFloats(const Sheet& sheet, const std::string& label) {
  constexpr int kLinesInAFloat = 40;
  constexpr char kShrinkToFit[] =
      R"(\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%)";
  std::string alignment = "l",
              headings = LatexCell(sheet.section_heading, false);
  for (const Sheet::Column& column : sheet.columns) {
    alignment += column.numeric ? "r" : "l";
    headings += " & " + LatexCell(column.heading, false);
  }
  std::string text = "% Needs \\usepackage{booktabs,graphicx}.\n";
  for (int first = 0; first < sheet.sections.size(); first += kLinesInAFloat) {
    absl::StrAppend(
        &text, "\\begin{table}[tbp]\n\\centering\\small\n\\caption{",
        LatexCell(sheet.title, false),
        first == 0
            ? ". " + LatexCell(sheet.notes[0], false) + "}\n\\label{" + label
            : ", continued.",
        "}\n\\smallskip\n", kShrinkToFit, "\n");
    absl::StrAppend(&text, "\\begin{tabular}{", alignment, "}\n\\toprule\n",
                    headings, " \\\\\n\\midrule\n");
    for (int i = first;
         i < std::min<int>(first + kLinesInAFloat, sheet.sections.size());
         ++i) {
      // In braces, or a name that starts with [ or * would join the line break
      // before it.
      absl::StrAppend(&text, "{", LatexCell(sheet.sections[i].name, false),
                      "}");
      const std::vector<std::string>& cells = sheet.sections[i].lines[0];
      for (int c = 0; c < cells.size(); ++c)
        text += " & " + LatexCell(cells[c], sheet.columns[c].numeric);
      text += " \\\\\n";
    }
    text += "\\bottomrule\n\\end{tabular}}\n\\end{table}\n";
  }
  return text;
}

// Text gives a section's name a line of its own, so there it becomes a column.
Sheet WithNamesInLines(Sheet sheet) {
  sheet.columns.insert(sheet.columns.begin(), {sheet.section_heading});
  for (Sheet::Section& section : sheet.sections)
    section.lines[0].insert(section.lines[0].begin(),
                            std::exchange(section.name, ""));
  return sheet;
}

std::string ResultsAsCsv(const Ranking& ranking) {
  std::string csv =
      "instance,series,copies,bound,bound_error,policy,value,value_error,gap_"
      "percent,gap_error\n";
  for (const Ranking::Instance& instance : ranking.instances()) {
    for (const Ranking::Result& result : instance.results()) {
      absl::StrAppendFormat(
          &csv, "%s,%s,%d,%.10g,%.10g,%s,%.10g,%.10g,%.10g,%.10g\n",
          CsvText(instance.name()), CsvText(instance.series()),
          instance.copies(), instance.bound().value(),
          instance.bound().standard_error(), CsvText(result.policy()),
          result.value(), result.value_error(), result.gap_percent(),
          result.gap_error());
    }
  }
  return csv;
}

}  // namespace

std::vector<std::string> ShownPolicies(const Ranking& ranking) {
  std::vector<std::string> shown;
  for (const Ranking::Place& place : ranking.places()) {
    if (place.has_rank() || place.entrant()) shown.push_back(place.policy());
  }
  return shown;
}

const Ranking::Result* FindResult(const Ranking::Instance& instance,
                                  const std::string& policy) {
  for (const Ranking::Result& result : instance.results()) {
    if (result.policy() == policy) return &result;
  }
  return nullptr;
}

Sheet RankingSheet(const Ranking& ranking) {
  Sheet sheet{.title = "Policies ranked on " + NameOfSet(ranking),
              .section_heading = "policy",
              .columns = {{"rank", true},
                          {"instances", true},
                          {"mean gap, %", true},
                          {"behind the first", true},
                          {"worst gap, %", true}}};
  sheet.notes = WithNotesOnEntrants(
      ranking,
      absl::StrCat(
          "A gap reaches to the best known bound. The mean is the geometric "
          "mean of 1 + gap, less 1. Errors are standard errors, "
          "and those of differences are paired. A policy that lacks an "
          "instance has no rank, and is compared on those that it has. ",
          kBestOfOurs,
          " is wcdp's choice for each instance, made on other scenarios."));
  for (const Ranking::Place& place : ranking.places()) {
    std::vector<std::string> cells = {
        place.has_rank() ? absl::StrCat(place.rank()) : "",
        absl::StrCat(place.instances()), "", "", ""};
    if (place.instances() > 0) {
      cells[2] =
          PointsWithError(place.mean_gap_percent(), place.mean_gap_error());
      cells[4] = Points(place.worst_gap_percent());
    }
    for (const Ranking::Difference& difference : place.differences()) {
      if (difference.other() == ranking.places(0).policy() &&
          difference.other() != place.policy())
        cells[3] = PointsWithError(difference.points(), difference.error());
    }
    sheet.sections.push_back({place.policy(), {cells}});
  }
  return sheet;
}

Sheet GapSheet(const Ranking& ranking) {
  Sheet sheet{.title = "Gaps in percent on " + NameOfSet(ranking),
              .section_heading = "instance",
              .columns = {{"N", true}}};
  sheet.notes = WithNotesOnEntrants(
      ranking,
      "Each reaches to the best known bound, and its standard error includes "
      "that bound's. N is the number of projects.");
  const std::vector<std::string> shown = ShownPolicies(ranking);
  for (const std::string& policy : shown)
    sheet.columns.push_back({policy, true});
  for (const Ranking::Instance& instance : ranking.instances()) {
    std::vector<std::string> cells = {absl::StrCat(instance.copies())};
    for (const std::string& policy : shown) {
      const Ranking::Result* const result = FindResult(instance, policy);
      cells.push_back(result == nullptr ? ""
                                        : PointsWithError(result->gap_percent(),
                                                          result->gap_error()));
    }
    sheet.sections.push_back({instance.name(), {cells}});
  }
  return sheet;
}

absl::StatusOr<std::string> RenderRanking(const Ranking& ranking,
                                          const std::string& format,
                                          bool by_instance) {
  if (format == "json") return ToJson(ranking);
  if (format == "textproto") return ToTextFormat(ranking);
  if (format == "csv") return ResultsAsCsv(ranking);
  const Sheet sheet = by_instance ? GapSheet(ranking) : RankingSheet(ranking);
  if (format == "html") return ToHtml(sheet);
  if (format == "latex")
    return LatexFloats(sheet,
                       by_instance ? "tab:wcdp-gaps" : "tab:wcdp-ranking");
  return Render(format == "text" ? WithNamesInLines(sheet) : sheet, format);
}

}  // namespace wcdp
