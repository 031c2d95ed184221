#include "solvers/finite/information/penalty/coupling.h"

#include "solvers/common/limits.h"

namespace wcdp {

Coupling::Coupling(const Model& model, const DistinctRows& rows, Kind kind,
                   const Transitions::StateOrder& order)
    : model_(model), kind_(kind) {
  for (int n = 0; n < model.num_projects(); ++n) {
    const Project& project = model.projects()[n];
    std::vector<Rows>& stages = rows_.emplace_back(project.stages.size());
    for (int place = 0; place < project.num_rows(); ++place) {
      const Node node = model.signal().AtRow(place);
      Rows& own = stages[project.StageIndex(node)];
      if (!own.arcs_.empty()) continue;
      const std::vector<int> ranks = order(n, place);
      for (const int action : rows.of(n, node).actions) {
        for (const Stage::Arc arc : project.stage(node).Arcs(action))
          own.arcs_.push_back({arc.state, ranks[arc.state], arc.probability});
        std::ranges::stable_sort(own.arcs_.begin() + own.first_.back(),
                                 own.arcs_.end(), {}, &Arc::rank);
        own.first_.push_back(static_cast<int>(own.arcs_.size()));
      }
      CountWork(50.0 * project.num_actions() + 20.0 * own.arcs_.size());
    }
  }
}

}  // namespace wcdp
