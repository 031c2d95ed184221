#include "solvers/finite/policies/indices/primal_dual.h"

#include <algorithm>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/finite/core/bandit.h"
#include "solvers/finite/mdp/priced_project.h"

namespace wcdp {

absl::StatusOr<ActionTables> PrimalDualScores(
    const Model& model, const SeparablePenalty& lagrangian) {
  ActionTables scores = lagrangian.residuals;
  for (int n = 0; n < model.num_projects(); ++n) {
    PricedProject relaxed(model, model.projects()[n]);
    relaxed.Solve(lagrangian.multipliers);
    const ByNode<std::vector<double>> visits =
        relaxed.Visits(Weights::kInitialState);
    for (const Node node : model.Nodes(scores.stages(n))) {
      WCDP_ASSIGN_OR_RETURN(const std::vector<BanditActions> pairs,
                            BanditActionsOf(model, n, node));
      const absl::Span<double> score = scores.Row(n, node);
      for (int x = 0; x < pairs.size(); ++x) {
        const auto [passive, active] = pairs[x];
        if (active < 0 || visits[node][x] > 1e-13) continue;
        // In a visited state the residuals already rank as the rule says. An
        // unvisited one is no candidate, so its passive reduced cost is
        // dropped.
        const double price = lagrangian.multipliers[node][0] *
                             model.projects()[n].stage(node).usage[active];
        score[active] = std::min(score[active], score[passive] + price);
      }
    }
  }
  return scores;
}

}  // namespace wcdp
