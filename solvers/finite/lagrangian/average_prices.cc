#include "solvers/finite/lagrangian/average_prices.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/race.h"
#include "solvers/finite/knapsack/knapsack.h"
#include "solvers/finite/lagrangian/cut_master.h"
#include "solvers/finite/lagrangian/lagrangian_interior.h"

namespace wcdp {
namespace {

// Classes are summed into at most this many groups, each with its own cuts.
constexpr int kMostCutGroups = 32;
constexpr int kMostCutRounds = 2000;
// In ordinary rewards for an ordinary usage.
constexpr double kFirstPriceLimit = 16;
constexpr double kLastPriceLimit = 1e13;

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

// Kelley's cutting planes, in a box around 0 that grows while it binds.
class AverageCuts {
 public:
  explicit AverageCuts(PricedClasses* priced)
      : priced_(*priced),
        classes_(priced->classes()),
        model_(classes_.model()),
        groups_(std::min(classes_.size(), kMostCutGroups)),
        units_(model_, 1),
        origin_(units_.size()),
        master_(units_, groups_),
        weights_(groups_, 1),
        multipliers_(origin_) {
    master_.SetBox(origin_, limit_);
  }

  // It is truer after the first round.
  double Forecast() const {
    double round = 0;
    for (int k = 0; k < classes_.size(); ++k) {
      const Project& project = classes_.project(k);
      round += 1000 + 100.0 * project.num_states() +
               2 * SweepWork(project.stages[0]);
    }
    return master_.Forecast(
        std::max(round, work_ / CutMaster::kFirstRoundCost));
  }

  absl::StatusOr<TurnEnd> TakeTurn(double most_work) {
    const Limits limits;
    std::optional<StopReason> stop;
    const bool first = !started();
    do {
      WCDP_ASSIGN_OR_RETURN(stop, Round());
    } while (!stop && !first && limits.work() <= most_work);
    work_ += limits.work();
    return TurnEnd{stop == CONVERGED, stop    ? HUGE_VAL
                                      : first ? Forecast()
                                              : work_};
  }

  bool started() const { return !rounds_.empty(); }
  double least() const { return least_; }
  BestPrices Best() const {
    return {best_, Mix(classes_, groups_, rounds_, weights_)};
  }

 private:
  // Nothing if there is more to do.
  absl::StatusOr<std::optional<StopReason>> Round() {
    WCDP_ASSIGN_OR_RETURN(const double bound, priced_.Solve(multipliers_));
    const double close = 1e-12 * (std::abs(bound) + model_.typical_reward());
    if (bound < least_ - close) {
      least_ = bound;
      best_ = multipliers_;
    }
    // No policy that met the budgets could earn so little.
    if (bound < 2 * (model_.least_reward() - model_.reward_scale()) *
                    model_.num_copies())
      return CannotBeMet(model_, kNotInTheLongRun);
    AddCuts(classes_, groups_, rounds_.emplace_back(priced_.Frequencies()),
            &master_);
    absl::StatusOr<std::vector<double>> next = Propose();
    if (next.ok() &&
        (*next == multipliers_ ||
         least_ - master_.lowest() * model_.reward_scale() <= close)) {
      if (!BoxBinds() || limit_ > kLastPriceLimit) return StepOffTheKink(*next);
      limit_ *= kFirstPriceLimit;
      master_.SetBox(origin_, limit_);
      next = Propose();
    }
    // The LP always has a solution, which CLP can miss where numbers differ
    // widely. The best multipliers so far still give a bound.
    if (!next.ok() || TimeIsUp() || rounds_.size() > kMostCutRounds)
      return ITERATION_LIMIT;
    multipliers_ = *std::move(next);
    return std::nullopt;
  }

  // At the best multipliers two recurrent classes may tie. The bias between
  // them can then be too large for double precision, which leaves the bound
  // loose. A point just beside them has no tie.
  absl::StatusOr<std::optional<StopReason>> StepOffTheKink(
      const std::vector<double>& kink) {
    const auto is_tight = [&] {
      return least_ - master_.lowest() * model_.reward_scale() <=
             1e-6 * (std::abs(least_) + model_.typical_reward());
    };
    const std::vector<double> far = best_;
    for (const double share : {1e-9, 1e-7, 1e-5, 1e-3}) {
      if (is_tight() || far == kink) return CONVERGED;
      std::vector<double> beside = kink;
      for (int l = 0; l < beside.size(); ++l)
        beside[l] += share * (far[l] - kink[l]);
      WCDP_ASSIGN_OR_RETURN(const double bound, priced_.Solve(beside));
      if (bound < least_) {
        least_ = bound;
        best_ = std::move(beside);
      }
    }
    return is_tight() ? CONVERGED : ITERATION_LIMIT;
  }

  absl::StatusOr<std::vector<double>> Propose() {
    WCDP_ASSIGN_OR_RETURN(point_, master_.Solve());
    weights_.resize(rounds_.size() * groups_);
    for (int cut = 0; cut < weights_.size(); ++cut)
      weights_[cut] = master_.Weight(cut);
    return units_.Unscale(point_)[kFirstNode];
  }

  bool BoxBinds() const {
    for (int l = 0; l < point_.size(); ++l) {
      if (std::abs(point_[l]) >= limit_ &&
          master_.Slope(l) > 1e-9 * model_.num_copies())
        return true;
    }
    return false;
  }

  PricedClasses& priced_;
  const Classes& classes_;
  const Model& model_;
  const int groups_;
  const ScaledMultipliers units_;
  const std::vector<double> origin_;
  CutMaster master_;
  double limit_ = kFirstPriceLimit, least_ = HUGE_VAL, work_ = 0;
  // Each round's frequencies.
  std::vector<std::vector<double>> rounds_;
  // By cut. Before any solution, the first policies stand alone.
  std::vector<double> weights_;
  std::vector<double> point_, multipliers_, best_;
};

}  // namespace

absl::StatusOr<BestPrices> FindBestPrices(MultiplierSolver solver,
                                          double work_limit,
                                          PricedClasses* priced) {
  const Classes& classes = priced->classes();
  AverageCuts cuts(priced);
  std::optional<InteriorFit> interior;
  BestPrices inner;
  double inner_bound = HUGE_VAL;
  bool inner_won = false;
  const auto by_interior_point = [&](Turn turn) -> absl::StatusOr<TurnEnd> {
    if (!interior) {
      interior =
          InteriorFit::Pose(classes, std::min(turn.left, AffordableWork()) / 2);
      return TurnEnd{.forecast = interior ? interior->forecast() : HUGE_VAL};
    }
    const MultiplierFit fit = interior->Solve(turn.left, &inner.frequencies);
    if (fit.stop_reason != CONVERGED) return TurnEnd();
    inner.multipliers = fit.multipliers[kFirstNode];
    WCDP_ASSIGN_OR_RETURN(inner_bound, priced->Solve(inner.multipliers));
    inner_won = fit.IsBorneOut(classes.model(), inner_bound);
    return TurnEnd{inner_won};
  };
  double least_forecast =
      solver == MultiplierSolver::kBySize ? InteriorFit::kHeadStart : HUGE_VAL;
  for (int k = 0; k < classes.size(); ++k)
    least_forecast += InteriorFit::LeastForecast(classes.project(k), 1);
  WCDP_ASSIGN_OR_RETURN(
      const bool won,
      RunRace({{cuts.Forecast(),
                [&](Turn turn) { return cuts.TakeTurn(turn.work); }},
               {least_forecast, by_interior_point}},
              work_limit));
  if (inner_won) return inner;
  // One round is enough for a bound.
  if (!cuts.started()) WCDP_RETURN_IF_ERROR(cuts.TakeTurn(0).status());
  BestPrices best = !won && inner_bound < cuts.least() ? inner : cuts.Best();
  if (!won) best.stop_reason = TimeIsUp() ? TIME_LIMIT : ITERATION_LIMIT;
  return best;
}

}  // namespace wcdp
