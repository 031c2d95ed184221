#include "experiments/render/charts.h"

#include <algorithm>
#include <cmath>
#include <string>

#include "experiments/compare/verdicts.h"
#include "experiments/rows.h"
#include "solvers/common/statistics.h"

namespace wcdp {
namespace {

// The estimate and its interval, measured from `zero` and scaled.
Chart::Point PointOf(double x, const Estimate& estimate, double zero,
                     double scale) {
  Chart::Point point{x, (estimate.value() - zero) * scale};
  if (!estimate.has_interval_low()) return point;
  point.below = (estimate.value() - estimate.interval_low()) * scale;
  point.above = (estimate.interval_high() - estimate.value()) * scale;
  return point;
}

void AddPoint(const std::string& name, const Chart::Point& point,
              Chart* chart) {
  auto series =
      std::find_if(chart->series.begin(), chart->series.end(),
                   [&](const Chart::Series& s) { return s.name == name; });
  if (series == chart->series.end())
    series = chart->series.insert(series, {name});
  series->points.push_back(point);
}

Chart ByRow(const ResultTable& table, const std::string& title,
            const std::string& y_label) {
  Chart chart{title, {"case"}, {y_label}};
  for (const Row& row : table.rows()) chart.categories.push_back(row.case_());
  return chart;
}

Chart OwnPlot(const ResultTable& table) {
  const Plot& plot = table.plot();
  Chart chart{"Results against " + plot.x_label() + ", with 95% intervals",
              {plot.x_label(), plot.logarithmic_x()},
              {plot.y_label(), plot.logarithmic_y()}};
  for (const Row& row : table.rows()) {
    const double divisor = plot.per_x() ? row.x() : 1;
    for (const std::string& name : plot.series()) {
      const Estimate* estimate = FindNumber(row, name);
      if (row.has_x() && estimate != nullptr)
        AddPoint(name, PointOf(row.x(), *estimate, 0, 1 / divisor), &chart);
    }
  }
  return chart;
}

// Rows differ far more than their bounds do, so each is shown from its policy.
// Where there are gaps, other methods could dwarf them, and are left out.
Chart Bracket(const ResultTable& table) {
  const bool from_policy =
      table.rows_size() > 0 && !table.rows(0).gaps().empty();
  Chart chart =
      ByRow(table,
            from_policy ? "Policy and bounds by row, with 95% intervals"
                        : "Bounds by row, with 95% intervals",
            from_policy ? "% above the policy's value"
                        : "% above the Lagrangian bound");
  for (int i = 0; i < table.rows_size(); ++i) {
    const Row& row = table.rows(i);
    const Estimate* zero = FindNumber(
        row, row.gaps().empty() ? "lagrangian" : row.gaps(0).policy());
    if (zero == nullptr || zero->value() == 0) continue;
    const double percent = 100 / std::abs(zero->value());
    for (const Estimate& estimate : row.estimates()) {
      const bool in_a_gap = std::any_of(
          row.gaps().begin(), row.gaps().end(), [&](const Estimate& gap) {
            return estimate.method() == gap.policy() ||
                   estimate.method() == gap.bound() ||
                   estimate.method() == gap.baseline();
          });
      if (from_policy && !in_a_gap) continue;
      AddPoint(estimate.method(), PointOf(i, estimate, zero->value(), percent),
               &chart);
    }
  }
  return chart;
}

Chart Ensemble(const ResultTable& table) {
  Chart chart =
      ByRow(table, "Printed values in our ensemble; shaded is its 99% range",
            "standard deviations from our mean");
  for (int i = 0; i < table.rows_size(); ++i) {
    const Row& row = table.rows(i);
    for (const Estimate& estimate : row.estimates()) {
      const double deviation = estimate.instance_deviation();
      if (!estimate.comparison().has_tolerance() || deviation == 0) continue;
      const double reach = CriticalValue(0.95, 0) *
                           estimate.comparison().published_error() / deviation;
      chart.band = CriticalValue(kVerdictConfidence, row.instances()) *
                   std::sqrt(1 + 1.0 / row.instances());
      AddPoint(
          estimate.method(),
          {1.0 * i,
           (estimate.comparison().published() - estimate.value()) / deviation,
           reach, reach},
          &chart);
    }
  }
  return chart;
}

}  // namespace

std::vector<Chart> ChartsOf(const ResultTable& table) {
  std::vector<Chart> charts = {
      table.has_plot() ? OwnPlot(table) : Bracket(table), Ensemble(table)};
  std::erase_if(charts,
                [](const Chart& chart) { return chart.series.empty(); });
  return charts;
}

}  // namespace wcdp
