#include "solvers/finite/lagrangian/average_lagrangian.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "solvers/finite/knapsack/knapsack.h"
#include "solvers/finite/lagrangian/average_prices.h"
#include "solvers/finite/lagrangian/priced_classes.h"
#include "solvers/finite/lagrangian/unfold.h"
#include "solvers/finite/mdp/average/average_mdp.h"

namespace wcdp {
namespace {

constexpr double kLostGainWeight = 1e4;
constexpr double kTerminalPeriods = 1e3;

// Fills in the tables by project, from its class's solution.
void AddPricedProject(const Project& project, const AverageMdp& mdp,
                      double scale, AverageLagrangian* found) {
  const int n = found->shaped.owners();
  found->shaped.Add(1, project.num_actions());
  found->scores.Add(1, project.num_actions());
  std::vector<double>& terminal =
      found->terminal.projects.emplace_back(1, mdp.bias()).stages[0];
  for (int x = 0; x < project.num_states(); ++x) {
    terminal[x] +=
        kTerminalPeriods * (mdp.gain()[x] - mdp.gain()[project.initial_state]);
    for (const int a : project.Actions(x)) {
      const double shaped = project.stages[0].reward[a] + mdp.Rise(x, a);
      found->shaped.Row(n, kFirstNode)[a] = shaped;
      const double score = shaped - mdp.gain()[x];
      // The bias of a worse future says nothing against a better one.
      found->scores.Row(n, kFirstNode)[a] =
          mdp.Drift(x, a) < 0 && a != mdp.policy()[x]
              ? std::min(score, 0.0) +
                    kLostGainWeight * (mdp.Drift(x, a) - scale)
              : score;
    }
  }
}

}  // namespace

absl::StatusOr<AverageLagrangian> SolveAverageLagrangian(
    const Classes& classes, const LagrangianOptions& options,
    double work_limit) {
  const Model& model = classes.model();
  std::optional<Multipliers> given;
  if (!options.multipliers.empty()) {
    WCDP_ASSIGN_OR_RETURN(given,
                          GivenMultipliers(model, options.multipliers, 1));
  }
  PricedClasses priced(classes);
  WCDP_ASSIGN_OR_RETURN(BestPrices best,
                        FindBestPrices(options.solver, work_limit, &priced));
  if (given) best.multipliers = (*given)[kFirstNode];
  AverageLagrangian found{.frequencies = std::move(best.frequencies)};
  WCDP_ASSIGN_OR_RETURN(found.value, priced.Solve(best.multipliers));

  Lagrangian lagrangian{.multipliers = Multipliers(1, best.multipliers),
                        .value = {.constant = ByNode<double>(1, found.value)},
                        .stop_reason = best.stop_reason};
  ActionTables occupancies;
  for (const int k : classes.OfProjects()) {
    const int n = occupancies.owners();
    const Project& project = model.projects()[n];
    AddPricedProject(project, priced.mdp(k), model.reward_scale(), &found);
    lagrangian.value.projects.emplace_back(1, priced.mdp(k).bias());
    occupancies.Add(1, project.num_actions());
    for (int a = 0; a < project.num_actions(); ++a)
      occupancies.Row(n, kFirstNode)[a] =
          found.frequencies[classes.first_move(k) + a] * project.copies /
          classes.copies(k);
  }
  lagrangian.occupancies = std::move(occupancies);
  found.lagrangian = std::make_shared<Lagrangian>(std::move(lagrangian));
  for (int k = 0; k < classes.size(); ++k)
    absl::c_copy(priced.mdp(k).lasting(), std::back_inserter(found.lasting));
  return found;
}

absl::StatusOr<AverageLagrangian> SolveAverageLagrangian(
    const Model& model, const Classes& folded, const LagrangianOptions& options,
    double work_limit) {
  LagrangianOptions own = options;
  if (!options.multipliers.empty()) {
    WCDP_ASSIGN_OR_RETURN(const Multipliers given,
                          GivenMultipliers(model, options.multipliers, 1));
    own.multipliers = given[kFirstNode];
  }
  absl::StatusOr<AverageLagrangian> found =
      SolveAverageLagrangian(folded, own, work_limit);
  // Its error would name each constraint once for each signal.
  if (absl::IsInvalidArgument(found.status()))
    return CannotBeMet(model, kNotInTheLongRun);
  WCDP_RETURN_IF_ERROR(found.status());
  Lagrangian lagrangian = Unfold(model, *found->lagrangian);
  lagrangian.value.constant = ByNode<double>(model.num_signals(), found->value);
  return AverageLagrangian{
      .value = found->value,
      .lagrangian = std::make_shared<Lagrangian>(std::move(lagrangian)),
      .shaped = Unfold(model, found->shaped),
      .scores = Unfold(model, found->scores),
      .folded = std::make_shared<AverageLagrangian>(*std::move(found))};
}

}  // namespace wcdp
