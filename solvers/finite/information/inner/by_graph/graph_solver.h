#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_GRAPH_SOLVER_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_GRAPH_SOLVER_H_

#include "absl/status/statusor.h"
#include "solvers/finite/information/inner/by_graph/inner_graph.h"
#include "solvers/finite/information/inner/by_graph/rounded_grid.h"
#include "solvers/finite/information/inner/inner_solver.h"

namespace wcdp {

// How long to search.
struct SweepPlan {
  // Of sweeps with linear charges, and then with free ones on the grid.
  int price_rounds = 0;
  int knapsack_rounds = 0;
  const RoundedGrid* grid = nullptr;
  // In each round.
  int sweeps = 0;
  // What smoothing may add in the last round, as a share of the gap.
  double last_share = 0;
  // A window has about so many edges, or else the fewest layers.
  double window_edges = 4e6;
};

// Lowers the bound of window.h. Each *round* surveys all paths, picks a core,
// and sweeps it with smoothed maxima. Time and memory are linear in the edges.
// A long problem is searched in overlapping windows, which costs only
// tightness.
class GraphSolver : public InnerSolver<InnerGraph> {
 public:
  GraphSolver(const ClassLayout& layout, const SweepPlan& plan)
      : layout_(layout), plan_(plan) {}

  // In units of reward.
  absl::StatusOr<double> Solve(InnerGraph& graph) const override;

 private:
  const ClassLayout& layout_;
  const SweepPlan plan_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_GRAPH_SOLVER_H_
