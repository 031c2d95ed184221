#include "solvers/finite/information/certain_prices.h"

#include <memory>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/finite/information/inner/by_graph/graph_solver.h"
#include "solvers/finite/information/penalty/trained_penalty.h"
#include "solvers/finite/policies/demand/backward_pass.h"

namespace wcdp {
namespace {

// Passes a graph on, and keeps the prices that are found for it.
class PriceKeeper : public InnerGraph {
 public:
  PriceKeeper(const ClassLayout& layout, InnerGraph& graph)
      : layout_(layout), graph_(graph) {}

  absl::StatusOr<Layer> Next() override { return graph_.Next(); }
  bool wants_solution() const override { return true; }
  void Solved(const Layer& layer, const std::vector<Flow>& /*flows*/) override {
    const Model& model = layout_.model();
    std::vector<double>& own =
        prices_.stages.emplace_back(model.num_constraints());
    for (int i = 0; i < layer.prices.size(); ++i) {
      const int l = layout_.resources()[i];
      own[l] = layer.prices[i] / model.constraints()[l].scale;
    }
  }

  Multipliers Take() && { return std::move(prices_); }

 private:
  const ClassLayout& layout_;
  InnerGraph& graph_;
  Multipliers prices_;
};

}  // namespace

absl::StatusOr<Multipliers> PriceCertainMoves(
    const Simulation& simulation, const ScaledLagrangian& lagrangian,
    const MarkovPolicy& policy, int periods) {
  constexpr SweepPlan kPlan = {
      .price_rounds = 10, .sweeps = 25, .last_share = 0.1};
  const Model& model = simulation.model;
  const ClassLayout layout(model);
  const DistinctRows rows(model);
  const DemandValue value = PlainDemandValue(model, lagrangian);
  const TrainedPenalty penalty(
      {layout, simulation.knapsack, lagrangian.residuals, rows, value, policy},
      std::make_shared<Coupling>(model, rows, Coupling::Kind::kQuantile,
                                 [&](int project, int /*row*/) {
                                   return std::vector<int>(
                                       model.projects()[project].num_states());
                                 }));
  const Scenario scenario = simulation.Draw(
      {.discounted = 1.0 * periods, .truncation = periods - 1}, 0);
  WCDP_ASSIGN_OR_RETURN(const std::unique_ptr<InnerGraph> graph,
                        penalty.Pose(scenario));
  PriceKeeper keeper(layout, *graph);
  WCDP_RETURN_IF_ERROR(GraphSolver(layout, kPlan).Solve(keeper).status());
  return std::move(keeper).Take();
}

}  // namespace wcdp
