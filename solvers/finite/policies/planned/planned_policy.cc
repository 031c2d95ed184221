#include "solvers/finite/policies/planned/planned_policy.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "models/common/portable_math.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/finite/policies/planned/beam_search.h"
#include "solvers/finite/policies/planned/route.h"
#include "solvers/finite/simulation/simulate.h"

namespace wcdp {
namespace {

// At an effort of 1.
constexpr double kWidestBeam = 2000;
constexpr double kMostBeamWork = 1e10;
// Of the projects' actions over all periods, and of the beam's actions.
constexpr double kMostPlannedActions = 1e6;
constexpr double kMostBeamNumbers = 3e7;

// The periods until the weight falls to this, within `most`.
int PeriodsTo(const Model& model, double weight, double most) {
  if (model.horizon()) return *model.horizon();
  const double decay = std::max(model.discount(), weight);
  return static_cast<int>(
      std::min(std::ceil(PortableLog(weight) / PortableLog(decay)), most));
}

}  // namespace

std::optional<int> PeriodsToPlan(const Model& model) {
  const int periods = PeriodsTo(model, 1e-4, 1000);
  if (CountActions(model, /*with_copies=*/true) * periods > kMostPlannedActions)
    return std::nullopt;
  return periods;
}

absl::StatusOr<std::shared_ptr<const RoutePolicy>> PlanPolicy(
    const Simulation& simulation, const ActionTables& residuals,
    const Multipliers& prices, const std::shared_ptr<const ScorePolicy>& greedy,
    const MarkovPolicy& rival, double effort) {
  const Model& model = simulation.model;

  const int periods = prices.size();
  const double work = std::min(effort * kMostBeamWork, AffordableWork() / 4);
  const double width =
      std::min({effort * kWidestBeam,
                work / periods / BeamWork(model, simulation.knapsack),
                kMostBeamNumbers / periods / (16 + model.num_copies())});

  WCDP_ASSIGN_OR_RETURN(
      const PlannedActions plan,
      SearchBeam(model, simulation.knapsack, residuals, prices,
                 std::max(1, static_cast<int>(width))));
  auto policy = std::make_shared<RoutePolicy>(
      model, RouteOf(model, plan, *greedy), greedy);
  const int judged = PeriodsTo(model, 1e-8, 10000);
  const Scenario scenario = simulation.Draw(
      {.discounted = 1.0 * judged, .truncation = judged - 1}, 0);
  WCDP_ASSIGN_OR_RETURN(const double own,
                        Simulate(model, *policy, simulation.control, scenario));
  WCDP_ASSIGN_OR_RETURN(const double other,
                        Simulate(model, rival, simulation.control, scenario));
  if (own <= other + 1e-6 * model.reward_scale()) return nullptr;
  return policy;
}

}  // namespace wcdp
