#include "solvers/finite/lagrangian/multiplier_race.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/race.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/lagrangian/lagrangian_cuts.h"
#include "solvers/finite/lagrangian/lagrangian_interior.h"
#include "solvers/finite/lagrangian/lagrangian_lp.h"
#include "solvers/finite/lagrangian/lagrangian_smoothing.h"

namespace wcdp {
namespace {

constexpr double kMostLpColumns = 2e6;
// Every cut is dense in them.
constexpr int kMostCutMultipliers = 5000;
// CLP takes about so long to start, over a few rounds.
constexpr double kLeastCutWork = 5e5;
constexpr double kLeastCutRounds = 6;

class MultiplierSearch {
 public:
  MultiplierSearch(const Model& model, const MultiplierRace& race)
      : model_(model), race_(race) {}

  absl::StatusOr<Lagrangian> Run() {
    const int stages = race_.fitted;
    const absl::Status cuts_fit =
        CheckSize(1.0 * stages * model_.num_constraints(), kMostCutMultipliers,
                  "multipliers", "lagrangian_solver: BY_SIZE");
    const absl::Status lp_fits = CheckSize(
        CountActions(model_, /*with_copies=*/false) * stages, kMostLpColumns,
        "LP columns",
        "lagrangian_solver: BY_SIZE, given multipliers, or a shorter horizon");
    const bool apart = race_.solver == MultiplierSolver::kDecomposition;
    const bool one_lp = race_.solver == MultiplierSolver::kOneLp;
    WCDP_RETURN_IF_ERROR(apart    ? cuts_fit
                         : one_lp ? lp_fits
                                  : absl::OkStatus());
    double simplex = HUGE_VAL, cuts = HUGE_VAL, interior = HUGE_VAL;
    if (!apart && lp_fits.ok())
      simplex = one_lp ? 0 : ForecastSimplex(model_, stages);
    if (cuts_fit.ok())
      cuts = kLeastCutWork +
             kLeastCutRounds * CuttingPlanes::RoundWork(model_, stages);
    if (!apart) {
      interior = InteriorFit::kHeadStart;
      for (const Project& project : model_.projects())
        interior += InteriorFit::LeastForecast(project, stages);
    }
    const double smoothing =
        InteriorFit::kHeadStart + ForecastSmoothing(model_, stages);
    std::vector<Racer> racers = {
        {simplex,
         [&](Turn turn) {
           return BySimplex(one_lp ? turn.left : turn.work, turn.left);
         }},
        {cuts,
         [&](Turn turn) { return cuts_ ? ByCuts(turn.work) : LookAtCuts(); }},
        {smoothing, [&](Turn turn) { return BySmoothing(turn); }},
        {interior, [&](Turn turn) { return ByInteriorPoint(turn); }}};
    WCDP_ASSIGN_OR_RETURN(const bool won,
                          RunRace(std::move(racers), race_.work_limit));
    if (!won) GiveUp();
    return *std::move(best_);
  }

 private:
  // It has nothing to show until it ends, so it leaves half of all for the
  // others.
  TurnEnd BySimplex(double work, double left) {
    work = std::min(work, left / 2);
    absl::StatusOr<MultiplierFit> fit = Within(0.5, [&] {
      return FitMultipliersByLp(model_, race_.fitted, race_.weights, work);
    });
    if (!fit.ok()) {
      failure_ = fit.status();
      if (!absl::IsResourceExhausted(failure_)) return {};
      CountWork(work);
      // It would have to start again.
      return {.forecast = work < left / 5 ? 4 * work : HUGE_VAL};
    }
    if (Claim(*fit)) return {.won = true};
    // A price too small for CLP to see is enough to rule out a huge usage.
    for (const double nudge : {1e-12, 1e-11, 1e-10, 1e-9, 1e-8, 1e-7})
      Consider(Nudged(fit->multipliers, nudge));
    return {};
  }

  // One round finds their true forecast.
  absl::StatusOr<TurnEnd> LookAtCuts() {
    const Limits limits;
    WCDP_RETURN_IF_ERROR(
        cuts_.emplace(model_, race_.fitted, race_.weights).Fit(0).status());
    return TurnEnd{.forecast = cuts_->Forecast(limits.work())};
  }

  // They see only true values, and so need no check.
  absl::StatusOr<TurnEnd> ByCuts(double work) {
    if (!cuts_) cuts_.emplace(model_, race_.fitted, race_.weights);
    Multipliers start = best_ ? best_->multipliers : Multipliers();
    if (best_) start.stages.resize(race_.fitted);
    const Limits limits;
    WCDP_ASSIGN_OR_RETURN(MultiplierFit fit,
                          Within(0.8, [&] { return cuts_->Fit(work, start); }));
    const bool won = fit.stop_reason == CONVERGED,
               resumes = !won && limits.work() >= work;
    cuts_work_ += limits.work();
    Consider(std::move(fit.multipliers));
    return TurnEnd{won, resumes ? cuts_work_ : HUGE_VAL};
  }

  // It can tell how far it has come, so it judges for itself when to give way.
  absl::StatusOr<TurnEnd> BySmoothing(Turn turn) {
    if (ForecastSmoothing(model_, race_.fitted) >
        3 * std::min(turn.left, AffordableWork()))
      return TurnEnd();
    const Limits limits;
    const std::optional<MultiplierFit> fit = Within(0.8, [&] {
      return FitMultipliersBySmoothing(model_, race_.fitted, race_.weights,
                                       std::min(3 * turn.work, turn.left),
                                       turn.work);
    });
    if (!fit) return TurnEnd();
    if (Claim(*fit)) return TurnEnd{.won = true};
    if (!fit->remaining) return TurnEnd();
    floor_ = fit->objective - *fit->remaining;
    // Rounding has stopped it near the end, from where cutting planes are
    // quick.
    WCDP_ASSIGN_OR_RETURN(
        const TurnEnd polished,
        ByCuts(std::min(limits.work(), turn.left - limits.work())));
    return TurnEnd{polished.won};
  }

  // Its first turn only finds its true forecast. That is sure enough for the
  // second to have no limit of its own.
  absl::StatusOr<TurnEnd> ByInteriorPoint(Turn turn) {
    if (!interior_) {
      interior_ = InteriorFit::Pose(model_, race_.fitted, race_.weights,
                                    std::min(turn.left, AffordableWork()) / 2);
      return TurnEnd{.forecast = interior_ ? interior_->forecast() : HUGE_VAL};
    }
    const bool won = Claim(Within(0.8, [&] {
      return std::exchange(interior_, std::nullopt)->Solve(turn.left);
    }));
    // No policy that met the budgets could earn so little.
    if (least_ < 2 * LeastValue(model_))
      return absl::FailedPreconditionError("the bound falls without limit");
    return TurnEnd{won};
  }

  // A racer leaves time for the true bound at its multipliers.
  template <typename Work>
  std::invoke_result_t<Work> Within(double share_of_time, Work work) {
    const Limits limits(share_of_time * SecondsLeft());
    auto result = work();
    timed_out_ = timed_out_ || TimeIsUp();
    return result;
  }

  Multipliers Nudged(Multipliers multipliers, double share) const {
    for (std::vector<double>& stage : multipliers.stages) {
      for (int l = 0; l < stage.size(); ++l) {
        const Constraint& constraint = model_.constraints()[l];
        stage[l] += (constraint.has_ceiling() ? share : -share) *
                    model_.reward_scale() / constraint.scale;
      }
    }
    return multipliers;
  }

  // Returns the true bound at these multipliers, and keeps the least.
  double Consider(Multipliers multipliers) {
    multipliers.stages.resize(race_.stages,
                              std::vector<double>(multipliers.stages.back()));
    Lagrangian lagrangian = EvaluateLagrangian(model_, std::move(multipliers));
    const SeparableValue& value = lagrangian.value;
    double bound = value.constant[kFirstNode] + value.Rounding(model_);
    for (int n = 0; const Project& project : model_.projects())
      bound += project.copies * Dot(StartDistribution(project, race_.weights),
                                    value.projects[n++][kFirstNode]);
    if (std::isfinite(bound) ? bound < least_ : !best_) {
      least_ = std::isfinite(bound) ? bound : HUGE_VAL;
      best_ = std::move(lagrangian);
    }
    return bound;
  }

  // Returns whether the fit has won.
  bool Claim(const MultiplierFit& fit) {
    const double bound = Consider(fit.multipliers);
    if (!fit.IsBorneOut(model_, bound)) return false;
    best_->occupancies = fit.occupancies;
    return true;
  }

  void GiveUp() {
    const bool found = best_.has_value();
    // Multipliers of 0 always give a bound.
    Consider(Multipliers(1, std::vector<double>(model_.num_constraints())));
    best_->stop_reason =
        timed_out_ || TimeIsUp() ? TIME_LIMIT : ITERATION_LIMIT;
    if (floor_) {
      best_->note = absl::StrFormat(
          "better multipliers could lower it by about %.2g at most",
          least_ - *floor_);
    } else if (!found) {
      best_->note = absl::StrCat(
          "the budgets are ignored, since no multipliers were found: ",
          failure_.message());
    }
  }

  const Model& model_;
  const MultiplierRace race_;
  std::optional<CuttingPlanes> cuts_;
  double cuts_work_ = 0;
  std::optional<InteriorFit> interior_;
  std::optional<Lagrangian> best_;
  double least_ = HUGE_VAL;
  // About where the least bound lies at the lowest, if that is known.
  std::optional<double> floor_;
  absl::Status failure_ =
      absl::ResourceExhaustedError("the problem is too large for the limits");
  bool timed_out_ = false;
};

}  // namespace

absl::StatusOr<Lagrangian> RaceForMultipliers(const Model& model,
                                              const MultiplierRace& race) {
  return MultiplierSearch(model, race).Run();
}

}  // namespace wcdp
