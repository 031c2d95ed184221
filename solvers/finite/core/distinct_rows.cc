#include "solvers/finite/core/distinct_rows.h"

#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/types/span.h"
#include "solvers/common/limits.h"

namespace wcdp {

DistinctRows::OfStage DistinctRows::Of(const Stage& stage) {
  using Row = std::pair<absl::Span<const int>, absl::Span<const double>>;
  CountWork(40.0 * stage.reward.size() + 4.0 * stage.next_state.size());
  OfStage rows;
  absl::flat_hash_map<Row, int> numbers;
  for (int a = 0; a < stage.reward.size(); ++a) {
    const size_t first = stage.first_next[a],
                 arcs = stage.first_next[a + 1] - first;
    const auto [place, added] = numbers.try_emplace(
        {stage.Successors(a), {stage.probability.data() + first, arcs}},
        rows.size());
    if (added) rows.actions.push_back(a);
    rows.row_of.push_back(place->second);
  }
  return rows;
}

DistinctRows::DistinctRows(const Model& model) : model_(model) {
  for (const Project& project : model.projects()) {
    std::vector<OfStage>& stages = stages_.emplace_back();
    for (const Stage& stage : project.stages) stages.push_back(Of(stage));
  }
}

}  // namespace wcdp
