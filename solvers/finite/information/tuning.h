#ifndef WCDP_SOLVERS_FINITE_INFORMATION_TUNING_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_TUNING_H_

#include <memory>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "solvers/finite/information/inner/by_graph/graph_solver.h"
#include "solvers/finite/information/penalty/trained_penalty.h"
#include "solvers/finite/policies/demand/learn_demand.h"

namespace wcdp {

struct TuningOptions {
  // Scales the steps of training, and the sweeps.
  double effort;
  // The work that a sample of the bound should take. Tuning takes about as
  // much.
  double work_target;
  // Whether to take the first choices, with no pilots.
  bool rough;
  // Of the bound's scenarios.
  HorizonRule rule;
};

// A penalty and a search that suit one problem, with all that they refer to.
struct TunedRelaxation {
  explicit TunedRelaxation(const Model& model) : layout(model) {}

  const ClassLayout layout;
  // For the surprises, and for the inner problem's knapsacks.
  std::optional<RoundedGrid> coarse_grid, fine_grid;
  std::optional<TrainedPenalty> penalty;
  SweepPlan plan;
  // Whether ReferenceRegret would serve the bound as a control variate.
  bool follows_regret = false;
};

// Whether each period's knapsack is its own LP, so that prices leave it nothing
// to add.
bool PricesSuffice(const Knapsack& knapsack);

// Each of a project's states' place in the order of its principal load.
std::vector<int> RankByFirstLoad(const std::vector<Loads>& loads);

// Samples what the reference loses against the Lagrangian bound. Where a
// penalty removes little of that, foresight gains about as much. The policy
// must outlive the result.
Sampler ReferenceRegret(const Simulation& simulation,
                        const MarkovPolicy& reference, const HorizonRule& rule);

// Chooses the coupling, and whether to keep the knapsacks, and trains the
// penalty. Each choice goes by the bound on scenarios that no estimate uses,
// and is sized by the work that those take. `learnt` and `reference` must
// outlive the result.
absl::StatusOr<std::shared_ptr<const TunedRelaxation>> TuneRelaxation(
    const Simulation& simulation, const LearntDemand& learnt,
    const MarkovPolicy& reference, const TuningOptions& options);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_TUNING_H_
