#include "experiments/render/plan_page.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "absl/algorithm/container.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "experiments/render/answer.h"
#include "experiments/render/html_page.h"
#include "experiments/render/plan_summary.h"
#include "experiments/render/plan_tables.h"
#include "experiments/render/plan_work.h"
#include "experiments/render/svg.h"
#include "models/common/text_file.h"
#include "models/finite/labels.h"

namespace wcdp {
namespace {

using SeriesList = std::vector<const Forecast::Series*>;

// The CSV files have any more.
constexpr int kMostChartedResources = 8;
constexpr size_t kMostChartedStates = 7;
constexpr size_t kMostChartedPeriods = 200;

constexpr char kPlanStyle[] =
    R"(.lead { font-size: 1.2rem; padding: .8rem 1rem; background: #eef3f7; border-left: 4px solid #0072b2; }
p { max-width: 52rem; }
h2 { margin-bottom: .6rem; }
th, td { white-space: normal; vertical-align: top; overflow-wrap: break-word; max-width: 22rem; }
td.number { white-space: nowrap; }
tbody { border-bottom-color: #e4e4e4; }
tbody th { font-weight: normal; }
.plots figure { flex: 0 1 552px; }
details { margin: .5rem 0; }
summary { cursor: pointer; color: #0072b2; }
)";

// A chart cannot wrap a name.
std::string Shortened(const std::string& name, int characters) {
  for (size_t i = 0; i < name.size(); ++i) {
    if ((name[i] & 0xC0) != 0x80 && characters-- == 0)
      return name.substr(0, i) + "…";
  }
  return name;
}

// Labels of periods mostly differ at their ends.
std::string ShortenedInFront(const std::string& name, int characters) {
  for (size_t i = name.size(); i-- > 1;) {
    if ((name[i] & 0xC0) != 0x80 && --characters == 0)
      return "…" + name.substr(i);
  }
  return name;
}

std::string ChartWithTable(const Chart& chart, const std::string& table) {
  return absl::StrCat("<figure>", ToSvg(chart), table, "</figure>\n");
}

std::string SeriesName(const Forecast::Series& series, const Outlook& outlook) {
  switch (series.measure) {
    case Forecast::Measure::kBudget:
      return "budget";
    case Forecast::Measure::kSpending:
      return "spending";
    case Forecast::Measure::kCarriedOver:
      return "carried over";
    case Forecast::Measure::kCopies:
      return series.name;
    default:
      return AmountWord(outlook);
  }
}

std::string SpreadText(const Forecast::Spread& spread) {
  std::string mean = FormatAmount(spread.mean, spread.standard_error);
  if (spread.low == spread.high && spread.standard_error == 0) return mean;
  return absl::StrCat(mean, " (", FormatAmount(spread.low), " to ",
                      FormatAmount(spread.high), ")");
}

// The series must cover the same periods.
std::string OverTime(const Problem& problem, const Outlook& outlook,
                     const std::string& title, const SeriesList& list) {
  Chart chart{.title = Shortened(title, 60), .shaded = true};
  Sheet sheet{.section_heading = "period"};
  for (int t = 0; t < std::min(kMostChartedPeriods, list[0]->periods.size());
       ++t) {
    sheet.sections.push_back({ForecastPeriodLabel(problem, t), {{}}});
    chart.steps.push_back(ShortenedInFront(sheet.sections.back().name, 10));
  }
  for (const Forecast::Series* series : list) {
    sheet.columns.push_back({SeriesName(*series, outlook), true});
    chart.series.push_back({Shortened(sheet.columns.back().heading, 40)});
    for (int t = 0; t < chart.steps.size(); ++t) {
      const Forecast::Spread& spread = series->periods[t];
      chart.series.back().points.push_back({1.0 * t, spread.mean,
                                            spread.mean - spread.low,
                                            spread.high - spread.mean});
      sheet.sections[t].lines[0].push_back(SpreadText(spread));
    }
  }
  return ChartWithTable(chart, FoldedTable("As a table: " + title, sheet));
}

// Those with most copies in them, in the problem's order.
SeriesList FullestStates(SeriesList states) {
  const auto total = [](const Forecast::Series* series) {
    double sum = 0;
    for (const Forecast::Spread& spread : series->periods) sum += spread.mean;
    return sum;
  };
  absl::c_stable_sort(states, [&](const auto* a, const auto* b) {
    return total(a) > total(b);
  });
  states.resize(std::min(states.size(), kMostChartedStates));
  absl::c_sort(states);
  return states;
}

std::string ForecastSection(const Problem& problem, const Outlook& outlook) {
  const Forecast& forecast = outlook.forecast;
  std::vector<SeriesList> resources;
  SeriesList amounts, states;
  std::string notes;
  for (const Forecast::Series& series : forecast.series) {
    if (series.measure == Forecast::Measure::kBudget) resources.emplace_back();
    if (series.measure == Forecast::Measure::kTerminalAmount) {
      notes = absl::StrCat(" After the last period comes a terminal ",
                           AmountWord(outlook), " of ",
                           SpreadText(series.periods[0]), ".");
    } else {
      (series.measure == Forecast::Measure::kAmount   ? amounts
       : series.measure == Forecast::Measure::kCopies ? states
                                                      : resources.back())
          .push_back(&series);
    }
  }
  std::string charts;
  for (int l = 0; l < std::min<int>(resources.size(), kMostChartedResources);
       ++l)
    charts += OverTime(problem, outlook, "Use of " + resources[l][0]->name,
                       resources[l]);
  charts += OverTime(
      problem, outlook,
      absl::StrCat("The ", AmountWord(outlook), " in each period"), amounts);
  charts += OverTime(problem, outlook,
                     states.size() > kMostChartedStates
                         ? "Projects in the fullest states"
                         : "Projects in each state",
                     FullestStates(states));
  if (resources.size() > kMostChartedResources ||
      states.size() > kMostChartedStates ||
      forecast.periods > kMostChartedPeriods)
    notes += " There is more in by_period.csv.";
  if (forecast.periods != problem.horizon())
    absl::StrAppend(&notes, " The forecast covers the first ",
                    FormatAmount(forecast.periods), " periods.");
  return absl::StrCat(
      "<h2>What to expect</h2>\n<p>The plan chooses each period's work afresh, "
      "once the states are known. Lines are means over ",
      FormatAmount(forecast.scenarios),
      " simulated futures. The shading, and the ranges in the tables, run from "
      "the 5% point to the 95% point. Nothing here is discounted.",
      notes, "</p>\n<div class=\"plots\">\n", charts, "</div>\n");
}

std::string FigureText(const std::optional<Figure>& figure) {
  if (!figure) return "";
  const double error = figure->standard_error();
  if (error == 0) return FormatAmount(figure->value);
  return absl::StrCat(FormatAmount(figure->value, error), " ± ",
                      FormatAmount(error, error));
}

std::string BudgetSection(const Problem& problem, const Outlook& outlook) {
  if (outlook.budgets.points.empty()) return "";
  const bool costs = outlook.policy.bracket().in_costs();
  Sheet sheet{.section_heading = "resource",
              .columns = {{"share", true},
                          {"mean budget", true},
                          {AmountWord(outlook), true},
                          {"change", true},
                          {costs ? "no policy costs less than"
                                 : "no policy earns more than",
                           true}}};
  std::vector<Chart> charts;
  for (const BudgetSweep::Point& point : outlook.budgets.points) {
    const std::string name = ResourceLabel(problem, point.constraint);
    if (point.constraint == charts.size()) {
      sheet.sections.push_back({name});
      charts.push_back(
          {.title = Shortened("More or less " + name, 60),
           .x = {"percent of the present budget"},
           .series = {{"change in the " + ObjectiveWords(problem, outlook)}}});
    }
    sheet.sections.back().lines.push_back(
        {absl::StrCat(point.percent, "%"), FormatAmount(point.budget),
         FigureText(point.value), FigureText(point.change),
         point.bound ? FormatAmount(*point.bound) : ""});
    if (!point.note.empty())
      sheet.notes.push_back(absl::StrCat("At ", point.percent, "% of ", name,
                                         ": ", point.note, "."));
    if (!point.change) continue;
    const Range interval = point.change->interval();
    charts.back().series[0].points.push_back(
        {1.0 * point.percent, point.change->value,
         point.change->value - interval.low,
         interval.high - point.change->value});
  }
  std::string html = absl::StrCat(
      "<h2>What other budgets would change</h2>\n<p>One budget at a time is "
      "scaled in every period, and the problem is solved again by ",
      EscapeHtml(outlook.budgets.method),
      ". All solves meet the same futures, which makes the changes precise. "
      "The table gives the ",
      ObjectiveWords(problem, outlook),
      ", with any standard error after ±.</p>\n<div class=\"plots\">\n");
  for (int l = 0; l < std::min<int>(charts.size(), kMostChartedResources); ++l)
    html += ChartWithTable(charts[l], "");
  return absl::StrCat(html, "</div>\n", ToHtml(sheet));
}

std::string MethodSection(const Outlook& outlook) {
  const SavedPolicy::Bracket& bracket = outlook.policy.bracket();
  std::vector<std::string> sentences =
      Answer("The plan follows " + outlook.policy.method() + ", which", bracket,
             !bracket.in_costs());
  for (const SavedPolicy::Number* number :
       {&bracket.policy(), &bracket.bound()}) {
    if (number->has_note())
      sentences.push_back(absl::StrCat("Note on ", number->method(), ": ",
                                       number->note(), "."));
  }
  return absl::StrCat(
      "<h2>How this was found</h2>\n<p>",
      EscapeHtml(absl::StrJoin(sentences, " ")),
      "</p>\n<p>All of this holds for the costs, rewards and probabilities as "
      "they were given. An error in those is not counted.</p>\n");
}

}  // namespace

std::string PlanPage(const Problem& problem, const Outlook& outlook) {
  std::string body;
  for (const std::string& sentence : PlanSummary(problem, outlook))
    absl::StrAppend(&body, body.empty() ? "<p class=\"lead\">" : "<p>",
                    EscapeHtml(sentence), "</p>\n");
  absl::StrAppend(&body, WorkSection(problem, outlook),
                  ForecastSection(problem, outlook),
                  BudgetSection(problem, outlook), MethodSection(outlook));
  return EscapeInvalidUtf8(
      HtmlPage(problem.name().empty() ? "Plan" : "Plan for " + problem.name(),
               kPlanStyle, body));
}

}  // namespace wcdp
