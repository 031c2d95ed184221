#include "experiments/render/plan_tables.h"

#include <cmath>
#include <optional>
#include <set>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "models/finite/labels.h"

namespace wcdp {
namespace {

using Cell = DataWriter::Cell;

// Enough for cents in billions, and too few to show rounding.
constexpr int kPlanDigits = 12;

// Whether the projects' names alone tell the copies apart.
bool NamesEachCopy(const Problem& problem) {
  std::set<std::string> names;
  return absl::c_all_of(
      problem.projects(), [&](const Problem::Project& project) {
        return project.copies() == 1 &&
               (project.name().empty() || names.insert(project.name()).second);
      });
}

absl::StatusOr<std::string> WorkListTable(const Problem& problem,
                                          const Outlook& outlook,
                                          DataWriter::Format format) {
  const bool numbered = !NamesEachCopy(problem);
  const bool typed = absl::c_any_of(
      problem.projects(),
      [](const Problem::Project& project) { return project.has_type(); });
  std::vector<std::string> columns = {"project"};
  if (numbered) columns.emplace_back("copy");
  if (typed) columns.emplace_back("type");
  columns.insert(columns.end(),
                 {"state", "action", "gain", "tie", "tied_action"});
  for (int l = 0; l < problem.constraints_size(); ++l) {
    std::string heading = ResourceLabel(problem, l);
    while (absl::c_linear_search(columns, heading)) heading += "_usage";
    columns.insert(columns.end() - 3, heading);
  }
  DataWriter writer(format, columns, kPlanDigits);
  for (int n = 0, c = 0; n < problem.projects_size(); ++n) {
    const Problem::Project& project = problem.projects(n);
    for (const int end = c + project.copies(); c < end; ++c) {
      const WorkItem& item = outlook.work[c];
      const auto& actions = project.states(item.state).actions();
      std::vector<Cell> row = {LabelOf(problem.projects(), n)};
      if (numbered) row.emplace_back(c);
      if (typed) row.emplace_back(project.type());
      row.insert(row.end(), {LabelOf(project.states(), item.state),
                             LabelOf(actions, item.action)});
      row.insert(row.end(), item.usage.begin(), item.usage.end());
      row.insert(row.end(),
                 {item.gain.value_or(NAN), item.tied_action ? "yes" : "no",
                  item.tied_action ? LabelOf(actions, *item.tied_action) : ""});
      writer.Add(row);
    }
  }
  return writer.Finish();
}

std::string MeasureWord(Forecast::Measure measure, const Outlook& outlook) {
  switch (measure) {
    case Forecast::Measure::kBudget:
      return "budget";
    case Forecast::Measure::kSpending:
      return "spending";
    case Forecast::Measure::kCarriedOver:
      return "carried_over";
    case Forecast::Measure::kAmount:
      return AmountWord(outlook);
    case Forecast::Measure::kTerminalAmount:
      return "terminal_" + AmountWord(outlook);
    case Forecast::Measure::kCopies:
      break;
  }
  return "number_in_state";
}

absl::StatusOr<std::string> ByPeriodTable(const Problem& problem,
                                          const Outlook& outlook,
                                          DataWriter::Format format) {
  DataWriter writer(
      format,
      {"period", "measure", "name", "mean", "standard_error", "p5", "p95"},
      kPlanDigits);
  for (const Forecast::Series& series : outlook.forecast.series) {
    for (const Forecast::Spread& spread : series.periods)
      writer.Add({ForecastPeriodLabel(problem, spread.period),
                  MeasureWord(series.measure, outlook), series.name,
                  spread.mean, spread.standard_error, spread.low, spread.high});
  }
  return writer.Finish();
}

absl::StatusOr<std::string> BudgetsTable(const Problem& problem,
                                         const Outlook& outlook,
                                         DataWriter::Format format) {
  const bool costs = outlook.policy.bracket().in_costs();
  DataWriter writer(
      format,
      {"resource", "percent", "mean_budget", costs ? "cost" : "value",
       "standard_error", "change", "change_standard_error",
       costs ? "lower_bound" : "upper_bound", "method", "scenarios", "note"},
      kPlanDigits);
  for (const BudgetSweep::Point& point : outlook.budgets.points) {
    std::vector<Cell> row = {ResourceLabel(problem, point.constraint),
                             point.percent, point.budget};
    for (const std::optional<Figure>& figure : {point.value, point.change})
      row.insert(row.end(), {figure ? figure->value : NAN,
                             figure ? figure->standard_error() : NAN});
    row.insert(row.end(), {point.bound.value_or(NAN), outlook.budgets.method,
                           point.value ? point.value->samples : 0, point.note});
    writer.Add(row);
  }
  return writer.Finish();
}

}  // namespace

std::string AmountWord(const Outlook& outlook) {
  return outlook.policy.bracket().in_costs() ? "cost" : "reward";
}

std::string ForecastPeriodLabel(const Problem& problem, int period) {
  return problem.has_horizon() && period == problem.horizon()
             ? "end"
             : PeriodLabel(problem, period);
}

absl::StatusOr<std::vector<PlanTable>> PlanTables(const Problem& problem,
                                                  const Outlook& outlook,
                                                  DataWriter::Format format) {
  std::vector<PlanTable> tables = {{"work_list"}, {"by_period"}, {"budgets"}};
  WCDP_ASSIGN_OR_RETURN(tables[0].text,
                        WorkListTable(problem, outlook, format));
  WCDP_ASSIGN_OR_RETURN(tables[1].text,
                        ByPeriodTable(problem, outlook, format));
  WCDP_ASSIGN_OR_RETURN(tables[2].text, BudgetsTable(problem, outlook, format));
  return tables;
}

}  // namespace wcdp
