#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_STATE_PATH_GRAPH_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_STATE_PATH_GRAPH_H_

#include <functional>
#include <vector>

#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/core/joint_space.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/simulation/scenario.h"

namespace wcdp {

// The residual of a group's joint action.
using JointResidual =
    std::function<double(const JointSpace&, Node node, int joint_state,
                         absl::Span<const int> actions)>;

// The sum of the copies' residuals, without the penalty's constant.
JointResidual SeparableResidual(const Model& model,
                                const SeparablePenalty& penalty);

// One group's choices on one scenario, where all is deterministic: a vertex for
// each reachable joint state in each period, and an arc for each joint action
// that meets the group's constraints. Node 0 is the start, and all arcs of the
// last period lead to one end vertex.
class PathGraph {
 public:
  static constexpr double kArcBytes = 30;
  static constexpr double kMostArcs = 3e7;

  struct Arc {
    double residual;
    int head;
  };

  // Arcs record their usage of the `priced` constraints. The graph is unusable
  // if CheckOverdue fails afterwards.
  PathGraph(const Model& model, const Group& group,
            const std::vector<int>& priced, const JointResidual& residual,
            const Scenario& scenario);

  // The greatest weighted sum of residual - prices . usage over the paths, or
  // -infinity if there is no path. Adds the best path's usage to `usage`. Both
  // spans go by period and priced constraint.
  double BestPath(const Scenario& scenario, absl::Span<const double> prices,
                  absl::Span<double> usage);

  // Period t has the vertices from first_vertex(t) up to first_vertex(t + 1).
  int first_vertex(int period) const { return first_vertex_[period]; }
  int first_arc(int vertex) const { return first_arc_[vertex]; }
  const Arc& arc(int index) const { return arcs_[index]; }
  absl::Span<const double> Usage(int arc) const {
    return {usage_.data() + static_cast<size_t>(arc) * num_priced_,
            static_cast<size_t>(num_priced_)};
  }

 private:
  int num_priced_;
  // Arcs that differ by less are tied, and the first is taken.
  double tie_;
  std::vector<int> first_vertex_ = {0};
  std::vector<int> first_arc_ = {0};
  std::vector<Arc> arcs_;
  std::vector<double> usage_;
  // By vertex.
  std::vector<double> values_;
  std::vector<int> best_arcs_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_STATE_PATH_GRAPH_H_
