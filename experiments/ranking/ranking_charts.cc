#include "experiments/ranking/ranking_charts.h"

#include <algorithm>
#include <map>
#include <string>

#include "absl/algorithm/container.h"
#include "experiments/ranking/ranking_tables.h"
#include "solvers/common/statistics.h"

namespace wcdp {

Chart ProfileChart(const Ranking& ranking) {
  Chart chart{.title = "Performance profile",
              .x = {"1 + gap in percent, over the instance's least", true},
              .y = {"share of the instances"},
              .stairs = true};
  double largest = 1;
  for (const std::string& policy : ShownPolicies(ranking)) {
    std::vector<double> ratios;
    for (const Ranking::Instance& instance : ranking.instances()) {
      if (const Ranking::Result* result = FindResult(instance, policy))
        ratios.push_back(result->ratio());
    }
    absl::c_sort(ratios);
    Chart::Series& series =
        chart.series.emplace_back(Chart::Series{policy, {{1, 0}}});
    for (int i = 0; i < ratios.size(); ++i) {
      series.points.push_back(
          {ratios[i], (i + 1.0) / ranking.instances_size()});
      largest = std::max(largest, ratios[i]);
    }
  }
  for (Chart::Series& series : chart.series)
    series.points.push_back({largest, series.points.back().y});
  return chart;
}

std::vector<Chart> GapCharts(const Ranking& ranking, int least_sizes) {
  std::map<std::string, std::vector<const Ranking::Instance*>> by_series;
  for (const Ranking::Instance& instance : ranking.instances())
    by_series[instance.series()].push_back(&instance);
  std::vector<Chart> charts;
  for (const auto& [name, instances] : by_series) {
    if (instances.size() < least_sizes) continue;
    Chart& chart = charts.emplace_back(
        Chart{.title = name,
              .x = {"projects", true},
              .y = {"gap in percent, where above 0", true}});
    for (const std::string& policy : ShownPolicies(ranking)) {
      Chart::Series& series = chart.series.emplace_back(Chart::Series{policy});
      for (const Ranking::Instance* instance : instances) {
        const Ranking::Result* const result = FindResult(*instance, policy);
        if (result == nullptr) continue;
        const double reach =
            CriticalValue(0.95, result->scenarios()) * result->gap_error();
        series.points.push_back(
            {1.0 * instance->copies(), result->gap_percent(), reach, reach});
      }
    }
  }
  return charts;
}

}  // namespace wcdp
