#include "solvers/finite/lagrangian/average_lagrangian.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/linear_program.h"
#include "solvers/common/parallel.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/knapsack/knapsack.h"
#include "solvers/finite/mdp/average/average_mdp.h"
#include "solvers/finite/mdp/average/chain.h"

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
      bound += model_.constraints()[l].Income(0, multipliers[l]);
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

// Kelley's cutting planes. Each policy gives a plane below the bound, and the
// LP's duals mix those policies into frequencies that meet the budgets.
class PriceCuts {
 public:
  explicit PriceCuts(const Classes& classes)
      : classes_(classes),
        model_(classes.model()),
        groups_(std::min(classes.size(), kMostCutGroups)) {
    for (const Constraint& constraint : model_.constraints())
      lp_.AddColumn(0, 0, -constraint.budget(0) / constraint.scale);
    for (int group = 0; group < groups_; ++group)
      lp_.AddColumn(-kInfinity, kInfinity, -1);
    SetLimit(kFirstPriceLimit);
  }

  void Add(std::vector<double> frequencies) {
    const int size = model_.num_constraints();
    for (int group = 0; group < groups_; ++group) {
      double reward = 0;
      std::vector<LinearProgram::Term> terms = {{size + group, 1}};
      for (int l = 0; l < size; ++l) terms.push_back({l, 0});
      for (int k = group; k < classes_.size(); k += groups_) {
        const Stage& stage = classes_.project(k).stages[0];
        for (int a = 0; a < stage.reward.size(); ++a) {
          const double copies = frequencies[classes_.first_move(k) + a];
          reward += copies * stage.reward[a] / model_.reward_scale();
          for (int l = 0; l < size; ++l)
            terms[1 + l].coefficient +=
                copies * stage.Usage(a)[l] / model_.constraints()[l].scale;
        }
      }
      lp_.AddRow(reward, kInfinity, std::move(terms));
    }
    rounds_.push_back(std::move(frequencies));
  }

  // The multipliers at which the planes so far are lowest.
  absl::StatusOr<std::vector<double>> Solve() {
    WCDP_RETURN_IF_ERROR(lp_.Solve());
    weights_.resize(rounds_.size() * groups_);
    for (int row = 0; row < weights_.size(); ++row)
      weights_[row] = std::max(0.0, -lp_.dual(row));
    std::vector<double> multipliers;
    for (const Constraint& constraint : model_.constraints())
      multipliers.push_back(constraint.ClampMultiplier(
          lp_.value(static_cast<int>(multipliers.size())) *
          model_.reward_scale() / constraint.scale));
    return multipliers;
  }

  double lowest() const { return -lp_.objective() * model_.reward_scale(); }
  double limit() const { return limit_; }

  // Whether a wider limit would let the planes fall further.
  bool LimitBinds() const {
    for (int l = 0; l < model_.num_constraints(); ++l) {
      if (std::abs(lp_.value(l)) >= limit_ &&
          std::abs(lp_.reduced_cost(l)) > 1e-9 * model_.num_copies())
        return true;
    }
    return false;
  }

  void SetLimit(double limit) {
    limit_ = limit;
    for (int l = 0; l < model_.num_constraints(); ++l) {
      const Constraint& constraint = model_.constraints()[l];
      lp_.SetColumnBounds(l, constraint.ClampMultiplier(-limit),
                          constraint.ClampMultiplier(limit));
    }
  }

  std::vector<double> Mixture() const {
    std::vector<double> mixture(classes_.moves());
    for (int round = 0; round < weights_.size() / groups_; ++round) {
      for (int k = 0; k < classes_.size(); ++k) {
        const double weight = weights_[round * groups_ + k % groups_];
        for (int move = classes_.first_move(k);
             move < classes_.first_move(k + 1); ++move)
          mixture[move] += weight * rounds_[round][move];
      }
    }
    return mixture;
  }

 private:
  const Classes& classes_;
  const Model& model_;
  const int groups_;
  LinearProgram lp_;
  double limit_ = 0;
  std::vector<std::vector<double>> rounds_;
  // Of each plane in the last solution. Before any, the first policies alone.
  std::vector<double> weights_ = std::vector<double>(groups_, 1);
};

struct BestPrices {
  std::vector<double> multipliers;
  std::vector<double> frequencies;
  StopReason stop_reason = CONVERGED;
};

absl::StatusOr<BestPrices> FindBestPrices(const Classes& classes,
                                          double work_limit,
                                          PricedClasses* priced) {
  const Model& model = classes.model();
  const Limits limits;
  PriceCuts cuts(classes);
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
      return CannotBeMet(model, "in the long run, even on average");
    cuts.Add(priced->Frequencies());
    absl::StatusOr<std::vector<double>> next = cuts.Solve();
    if (next.ok() && (*next == multipliers || least - cuts.lowest() <= close)) {
      if (!cuts.LimitBinds() || cuts.limit() > kLastPriceLimit) break;
      cuts.SetLimit(cuts.limit() * kFirstPriceLimit);
      next = cuts.Solve();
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
  best.frequencies = cuts.Mixture();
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
      found->shaped.Row(n, 0)[a] = shaped;
      const double score = shaped - mdp.gain()[x];
      // The bias of a worse future says nothing against a better one.
      found->scores.Row(n, 0)[a] =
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
    WCDP_RETURN_IF_ERROR(CheckSize(project.num_states(), Chain::kMostStates,
                                   "states in one project under average reward",
                                   "a discount near 1"));
  std::optional<Multipliers> given;
  if (!options.multipliers.empty()) {
    WCDP_ASSIGN_OR_RETURN(given,
                          GivenMultipliers(model, options.multipliers, 1));
  }
  PricedClasses priced(classes);
  WCDP_ASSIGN_OR_RETURN(BestPrices best,
                        FindBestPrices(classes, work_limit, &priced));
  if (given) best.multipliers = (*given)[0];
  AverageLagrangian found{.frequencies = std::move(best.frequencies)};
  WCDP_ASSIGN_OR_RETURN(found.value, priced.Solve(best.multipliers));

  Lagrangian lagrangian{.multipliers = Multipliers(1, best.multipliers),
                        .value = {.constant = ByPeriod<double>(1, found.value)},
                        .stop_reason = best.stop_reason};
  ActionTables occupancies;
  for (const int k : classes.OfProjects()) {
    const int n = occupancies.owners();
    const Project& project = model.projects()[n];
    AddPricedProject(project, priced.mdp(k), model.reward_scale(), &found);
    lagrangian.value.projects.emplace_back(1, priced.mdp(k).bias());
    occupancies.Add(1, project.num_actions());
    for (int a = 0; a < project.num_actions(); ++a)
      occupancies.Row(n, 0)[a] = found.frequencies[classes.first_move(k) + a] *
                                 project.copies / classes.copies(k);
  }
  lagrangian.occupancies = std::move(occupancies);
  found.lagrangian = std::make_shared<Lagrangian>(std::move(lagrangian));
  for (int k = 0; k < classes.size(); ++k)
    absl::c_copy(priced.mdp(k).lasting(), std::back_inserter(found.lasting));
  return found;
}

}  // namespace wcdp
