#include "solvers/finite/lagrangian/average_lagrangian.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/knapsack/knapsack.h"
#include "solvers/finite/lagrangian/cut_master.h"
#include "solvers/finite/lagrangian/unfold.h"
#include "solvers/finite/mdp/average/average_mdp.h"
#include "solvers/finite/mdp/average/long_run_chain.h"

namespace wcdp {
namespace {

// Classes are summed into at most this many groups, each with its own cuts.
constexpr int kMostCutGroups = 32;
constexpr int kMostCutRounds = 2000;
// In ordinary rewards for an ordinary usage.
constexpr double kFirstPriceLimit = 16;
constexpr double kLastPriceLimit = 1e13;
constexpr double kLostGainWeight = 1e4;
constexpr double kTerminalPeriods = 1e3;
constexpr char kNotInTheLongRun[] = "in the long run, even on average";

// Each class's own problem at some multipliers.
class PricedClasses {
 public:
  explicit PricedClasses(const Classes& classes)
      : classes_(classes), model_(classes.model()), mdps_(classes.size()) {
    const std::vector<double> start = classes.MeanStart();
    ParallelFor(classes.size(), [&](int k) {
      const Project& project = classes.project(k);
      const auto first = start.begin() + classes.first_cell(k);
      mdps_[k] = std::make_unique<AverageMdp>(
          project, std::vector<bool>(project.num_actions(), true),
          std::vector<double>(first, first + project.num_states()),
          model_.reward_scale());
    });
  }

  // Returns the bound.
  absl::StatusOr<double> Solve(absl::Span<const double> multipliers) {
    WCDP_RETURN_IF_ERROR(TryParallelFor(classes_.size(), [&](int k) {
      const Stage& stage = classes_.project(k).stages[0];
      std::vector<double> priced = stage.reward;
      for (int a = 0; a < priced.size(); ++a)
        priced[a] -= Dot(multipliers, stage.Usage(a));
      return mdps_[k]->Solve(priced);
    }));
    double bound = 0;
    for (int l = 0; l < multipliers.size(); ++l)
      bound += model_.constraints()[l].Income(kFirstNode, multipliers[l]);
    for (const auto& mdp : mdps_) bound += mdp->value() + mdp->slack();
    return bound;
  }

  // By move, under the last policies.
  std::vector<double> Frequencies() const {
    std::vector<double> frequencies(classes_.moves());
    for (int k = 0; k < classes_.size(); ++k) {
      for (int x = 0; x < classes_.project(k).num_states(); ++x)
        frequencies[classes_.first_move(k) + mdps_[k]->policy()[x]] =
            mdps_[k]->shares()[x];
    }
    return frequencies;
  }

  const AverageMdp& mdp(int k) const { return *mdps_[k]; }

 private:
  const Classes& classes_;
  const Model& model_;
  std::vector<std::unique_ptr<AverageMdp>> mdps_;
};

// `frequencies` go by move.
void AddCuts(const Classes& classes, int groups,
             absl::Span<const double> frequencies, CutMaster* master) {
  const Model& model = classes.model();
  for (int group = 0; group < groups; ++group) {
    double reward = 0;
    std::vector<double> usage(model.num_constraints());
    for (int k = group; k < classes.size(); k += groups) {
      const Stage& stage = classes.project(k).stages[0];
      for (int a = 0; a < stage.reward.size(); ++a) {
        const double copies = frequencies[classes.first_move(k) + a];
        reward += copies * stage.reward[a] / model.reward_scale();
        for (int l = 0; l < usage.size(); ++l)
          usage[l] += copies * stage.Usage(a)[l] / model.constraints()[l].scale;
      }
    }
    master->AddCut(group, reward, usage);
  }
}

// The rounds' frequencies, with a weight for each round and group.
std::vector<double> Mix(const Classes& classes, int groups,
                        const std::vector<std::vector<double>>& rounds,
                        absl::Span<const double> weights) {
  std::vector<double> mixture(classes.moves());
  for (int round = 0; round < weights.size() / groups; ++round) {
    for (int k = 0; k < classes.size(); ++k) {
      for (int move = classes.first_move(k); move < classes.first_move(k + 1);
           ++move)
        mixture[move] +=
            weights[round * groups + k % groups] * rounds[round][move];
    }
  }
  return mixture;
}

struct BestPrices {
  std::vector<double> multipliers;
  std::vector<double> frequencies;
  StopReason stop_reason = CONVERGED;
};

// Kelley's cutting planes, in a box around 0 that grows while it binds.
absl::StatusOr<BestPrices> FindBestPrices(const Classes& classes,
                                          double work_limit,
                                          PricedClasses* priced) {
  const Model& model = classes.model();
  const Limits limits;
  const int groups = std::min(classes.size(), kMostCutGroups);
  const ScaledMultipliers units(model, 1);
  const std::vector<double> origin(units.size());
  double limit = kFirstPriceLimit;
  CutMaster master(units, groups);
  master.SetBox(origin, limit);
  std::vector<std::vector<double>> rounds;
  // Before any solution, the first policies stand alone.
  std::vector<double> weights(groups, 1), point;
  const auto solve = [&]() -> absl::StatusOr<std::vector<double>> {
    WCDP_ASSIGN_OR_RETURN(point, master.Solve());
    weights.resize(rounds.size() * groups);
    for (int cut = 0; cut < weights.size(); ++cut)
      weights[cut] = master.Weight(cut);
    return units.Unscale(point)[kFirstNode];
  };
  const auto box_binds = [&] {
    for (int l = 0; l < point.size(); ++l) {
      if (std::abs(point[l]) >= limit &&
          master.Slope(l) > 1e-9 * model.num_copies())
        return true;
    }
    return false;
  };
  BestPrices best;
  double least = HUGE_VAL;
  std::vector<double> multipliers(model.num_constraints());
  for (int round = 0;; ++round) {
    WCDP_ASSIGN_OR_RETURN(const double bound, priced->Solve(multipliers));
    const double close = 1e-12 * (std::abs(bound) + model.typical_reward());
    if (bound < least - close) {
      least = bound;
      best.multipliers = multipliers;
    }
    // No policy that met the budgets could earn so little.
    if (bound <
        2 * (model.least_reward() - model.reward_scale()) * model.num_copies())
      return CannotBeMet(model, kNotInTheLongRun);
    AddCuts(classes, groups, rounds.emplace_back(priced->Frequencies()),
            &master);
    absl::StatusOr<std::vector<double>> next = solve();
    if (next.ok() &&
        (*next == multipliers ||
         least - master.lowest() * model.reward_scale() <= close)) {
      if (!box_binds() || limit > kLastPriceLimit) break;
      limit *= kFirstPriceLimit;
      master.SetBox(origin, limit);
      next = solve();
    }
    // The LP always has a solution, which CLP can miss where numbers differ
    // widely. The best multipliers so far still give a bound.
    if (!next.ok() || TimeIsUp() || round == kMostCutRounds ||
        limits.work() > work_limit) {
      best.stop_reason = TimeIsUp() ? TIME_LIMIT : ITERATION_LIMIT;
      break;
    }
    multipliers = *std::move(next);
  }
  best.frequencies = Mix(classes, groups, rounds, weights);
  return best;
}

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
  for (const Project& project : model.projects())
    WCDP_RETURN_IF_ERROR(CheckSize(
        project.num_states(), EliminatedChain::kMostCoreStates,
        "states in one project under average reward", "a discount near 1"));
  std::optional<Multipliers> given;
  if (!options.multipliers.empty()) {
    WCDP_ASSIGN_OR_RETURN(given,
                          GivenMultipliers(model, options.multipliers, 1));
  }
  PricedClasses priced(classes);
  WCDP_ASSIGN_OR_RETURN(BestPrices best,
                        FindBestPrices(classes, work_limit, &priced));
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
