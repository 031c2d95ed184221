#include "solvers/finite/planned/planned_policy.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "models/common/portable_math.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/finite/planned/beam_search.h"
#include "solvers/finite/planned/route.h"
#include "solvers/finite/simulation/simulate.h"
#include "solvers/finite/trained/sweeps.h"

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

// Near the best for each period, in reward scales. Smoothing leaves them in the
// middle of the best ones, where fewest actions tie.
absl::StatusOr<Multipliers> PricesByPeriod(const Model& model,
                                           const ScaledLagrangian& lagrangian,
                                           int periods) {
  constexpr Cooling kCooling = {200, 0.08, 1e-3};
  const Layout layout(model);
  InnerBatch batch(layout);
  batch.Reset(periods);
  for (int t = 0; t < periods; ++t) {
    batch.decay[t] = Lanes::All(static_cast<float>(model.discount()));
    for (int c = 0; c < model.num_copies(); ++c) {
      const Project& project = model.copy(c);
      const auto residuals = lagrangian.residuals.Row(model.project_of(c), t);
      for (int a = 0; a < project.num_actions(); ++a) {
        batch.gain[t][layout.first_action(c) + a] = Lanes::All(
            project.usable[a] ? static_cast<float>(std::clamp<double>(
                                    residuals[a], kBarred, -kBarred))
                              : kBarred);
        batch.next[t][layout.first_action(c) + a].fill(
            project.stage(t).next_state[a]);
      }
    }
  }
  CountWork(1.0 * kLanes * kCooling.sweeps * periods *
            SweepWork(layout, nullptr));
  StartFromPrices(lagrangian.prices, &batch);
  WCDP_RETURN_IF_ERROR(SweepPrices(kCooling, &batch));
  Multipliers prices(periods, std::vector<double>(model.num_constraints()));
  for (int t = 0; t < periods; ++t) {
    for (int i = 0; i < layout.resources().size(); ++i) {
      const int l = layout.resources()[i];
      prices.stages[t][l] = batch.price[t][i][0] / model.constraints()[l].scale;
    }
  }
  return prices;
}

}  // namespace

absl::StatusOr<std::shared_ptr<const RoutePolicy>> PlanPolicy(
    const Simulation& simulation, const ScaledLagrangian& lagrangian,
    const std::shared_ptr<const ScorePolicy>& greedy, const MarkovPolicy& rival,
    double effort) {
  const Model& model = simulation.model;
  const int periods = PeriodsTo(model, 1e-4, 1000);
  if (CountActions(model, /*with_copies=*/true) * periods > kMostPlannedActions)
    return nullptr;
  for (const Project& project : model.projects()) {
    if (project.num_states() > kMostLaneStates) return nullptr;
  }
  const double work = std::min(effort * kMostBeamWork, AffordableWork() / 4);
  const double width =
      std::min({effort * kWidestBeam,
                work / periods / BeamWork(model, simulation.knapsack),
                kMostBeamNumbers / periods / (16 + model.num_copies())});
  WCDP_ASSIGN_OR_RETURN(const Multipliers prices,
                        PricesByPeriod(model, lagrangian, periods));
  WCDP_ASSIGN_OR_RETURN(
      const PlannedActions plan,
      SearchBeam(model, simulation.knapsack, lagrangian.residuals, prices,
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
