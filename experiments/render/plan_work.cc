#include "experiments/render/plan_work.h"

#include <cmath>
#include <map>
#include <numeric>
#include <utility>
#include <vector>

#include "absl/algorithm/container.h"
#include "absl/strings/str_cat.h"
#include "absl/types/span.h"
#include "experiments/render/plan_summary.h"
#include "models/finite/labels.h"

namespace wcdp {
namespace {

// In one table. More would make the page slow to open.
constexpr size_t kMostListedRows = 5000;
// A longer list would bury the rest of the page.
constexpr size_t kMostOpenRows = 40;

// The copies of a project that have one action.
struct WorkRow {
  int project;
  const WorkItem* item;
  int copies = 0;
};

std::vector<WorkRow> ListWorkRows(const Problem& problem,
                                  const Outlook& outlook) {
  std::vector<WorkRow> rows;
  for (int n = 0, c = 0; n < problem.projects_size(); ++n) {
    std::map<int, size_t> by_action;
    for (const int end = c + problem.projects(n).copies(); c < end; ++c) {
      const auto [entry, added] =
          by_action.try_emplace(outlook.work[c].action, rows.size());
      if (added) rows.push_back({n, &outlook.work[c]});
      ++rows[entry->second].copies;
    }
  }
  absl::c_stable_sort(rows, [](const WorkRow& a, const WorkRow& b) {
    return std::pair(a.item->gain.value_or(HUGE_VAL),
                     a.item->tied_action.has_value()) >
           std::pair(b.item->gain.value_or(HUGE_VAL),
                     b.item->tied_action.has_value());
  });
  return rows;
}

std::string ActionLabel(const Problem& problem, const WorkRow& row,
                        int action) {
  return LabelOf(
      problem.projects(row.project).states(row.item->state).actions(), action);
}

void AddResourceColumns(const Problem& problem, Sheet* sheet) {
  for (int l = 0; l < problem.constraints_size(); ++l)
    sheet->columns.push_back({ResourceLabel(problem, l), true});
}

Sheet TotalsByAction(const Problem& problem, const Outlook& outlook,
                     const std::vector<WorkRow>& rows) {
  // The copies, and then each usage.
  using Sums = std::vector<double>;
  std::map<std::string, Sums> by_action;
  Sums all(1 + problem.constraints_size());
  for (const WorkRow& row : rows) {
    for (Sums* sums :
         {&all, &by_action
                     .try_emplace(ActionLabel(problem, row, row.item->action),
                                  all.size())
                     .first->second}) {
      (*sums)[0] += row.copies;
      for (int l = 0; l < problem.constraints_size(); ++l)
        (*sums)[1 + l] += row.copies * row.item->usage[l];
    }
  }
  Sheet sheet{.section_heading = "action", .columns = {{"projects", true}}};
  AddResourceColumns(problem, &sheet);
  const auto add = [&](const std::string& name, const Sums& sums) {
    sheet.sections.push_back({name, {{}}});
    for (const double sum : sums)
      sheet.sections.back().lines[0].push_back(FormatAmount(sum));
  };
  for (const auto& [action, sums] : by_action) add(action, sums);
  add("All together", all);
  std::vector<std::string> budgets = {""};
  for (const Forecast::Series& series : outlook.forecast.series) {
    if (series.measure == Forecast::Measure::kBudget)
      budgets.push_back(FormatAmount(series.periods[0].mean));
  }
  if (budgets.size() > 1)
    sheet.sections.push_back(
        {outlook.uncertain_start ? "Mean budget" : "Budget", {budgets}});
  return sheet;
}

Sheet WorkSheet(const Problem& problem, absl::Span<const WorkRow> rows) {
  const bool typed = absl::c_any_of(
      problem.projects(),
      [](const Problem::Project& project) { return project.has_type(); });
  const bool counted = absl::c_any_of(
      problem.projects(),
      [](const Problem::Project& project) { return project.copies() > 1; });
  Sheet sheet{.section_heading = "project"};
  if (counted) sheet.columns.push_back({"copies", true});
  if (typed) sheet.columns.push_back({"type"});
  sheet.columns.insert(sheet.columns.end(), {{"state"}, {"action"}});
  AddResourceColumns(problem, &sheet);
  sheet.columns.insert(sheet.columns.end(), {{"gain", true}, {"tie"}});
  for (const WorkRow& row : rows.subspan(0, kMostListedRows)) {
    const Problem::Project& project = problem.projects(row.project);
    const WorkItem& item = *row.item;
    std::vector<std::string> cells;
    if (counted) cells.push_back(FormatAmount(row.copies));
    if (typed) cells.push_back(project.type());
    cells.insert(cells.end(), {LabelOf(project.states(), item.state),
                               ActionLabel(problem, row, item.action)});
    for (const double usage : item.usage) cells.push_back(FormatAmount(usage));
    cells.insert(
        cells.end(),
        {item.gain ? FormatAmount(*item.gain) : "",
         item.tied_action
             ? "with “" + ActionLabel(problem, row, *item.tied_action) + "”"
             : ""});
    sheet.sections.push_back(
        {LabelOf(problem.projects(), row.project), {cells}});
  }
  if (counted) sheet.notes.emplace_back("Usage and gain are for each copy.");
  if (rows.size() > kMostListedRows)
    sheet.notes.push_back(absl::StrCat(
        "work_list.csv has the other ",
        FormatAmount(rows.size() - kMostListedRows), " rows too."));
  return sheet;
}

}  // namespace

std::string FoldedTable(const std::string& summary, const Sheet& sheet) {
  return absl::StrCat("<details><summary>", EscapeHtml(summary), "</summary>\n",
                      ToHtml(sheet), "</details>\n");
}

std::string WorkSection(const Problem& problem, const Outlook& outlook) {
  std::vector<WorkRow> rows = ListWorkRows(problem, outlook);
  std::string html = absl::StrCat(
      "<h2>What to do in ",
      EscapeHtml(problem.period_names().empty() ? "the first period"
                                                : problem.period_names(0)),
      "</h2>\n");
  if (problem.has_signal())
    absl::StrAppend(
        &html, "<p>The signal is <b>",
        EscapeHtml(LabelOf(problem.signal().states(), outlook.signal)),
        "</b>.</p>\n");
  html += ToHtml(TotalsByAction(problem, outlook, rows));

  const size_t busy = absl::c_stable_partition(rows,
                                               [](const WorkRow& row) {
                                                 return row.item->action !=
                                                        row.item->idle_action;
                                               }) -
                      rows.begin();
  const absl::Span<const WorkRow> all = rows, work = all.first(busy),
                                  idle = all.subspan(busy);
  absl::StrAppend(
      &html,
      "<h3>The work list</h3>\n<p>The <em>gain</em> estimates what an action "
      "is worth to its project over all periods, after its own cost, against "
      "doing nothing now. A project <em>ties</em> with another action if that "
      "would do as well, perhaps by changing places with another project. "
      "Those choices are yours to make.</p>\n",
      work.empty()
          ? "<p>There is no work in this period.</p>\n"
          : ToHtml(WorkSheet(problem, work.subspan(0, kMostOpenRows))));
  if (work.size() > kMostOpenRows)
    html += FoldedTable(
        absl::StrCat("The rest of the work: ",
                     FormatAmount(work.size() - kMostOpenRows), " more"),
        WorkSheet(problem, work.subspan(kMostOpenRows)));
  if (!idle.empty())
    html += FoldedTable(
        absl::StrCat(
            "Left alone: ",
            FormatAmount(std::accumulate(
                idle.begin(), idle.end(), 0,
                [](int sum, const WorkRow& row) { return sum + row.copies; })),
            ", with any that tie first"),
        WorkSheet(problem, idle));
  return html;
}

}  // namespace wcdp
