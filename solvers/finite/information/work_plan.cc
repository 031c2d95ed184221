#include "solvers/finite/information/work_plan.h"

#include <algorithm>
#include <cmath>

#include "solvers/finite/information/inner/by_scenario/lane_knapsack.h"
#include "solvers/finite/policies/fitted/phases.h"

namespace wcdp {
namespace {

using Rounding = RoundedGrid::Rounding;

// These were chosen on the hard families, and hold at an effort of 1. Widths
// and the step size are in reward scales.
constexpr double kTrainingShare = 1.8;
constexpr double kPilotShare = 0.2;
constexpr double kTrainingSteps = 250;
constexpr double kStepSize = 0.005;
constexpr Smoothing kTrainingSmoothing = {14, 0.08, 0.007};
constexpr double kCoarseCells = 200;
constexpr double kFineCells = 1600;
constexpr double kFinalSweeps = 60;
constexpr double kFinalWidth = 5e-4;

// Grids and sweeps shrink to leave room for this much.
constexpr double kWantedSteps = 50;
constexpr double kWantedScenarios = 48;
// Less is of no use.
constexpr double kFewestSteps = 12;
constexpr double kFewestSweeps = 12;

// Long enough to carry nine tenths of the weight.
HorizonRule ShortRule(const Model& model) {
  constexpr double kLongest = 200;
  const int periods = model.horizon().value_or(static_cast<int>(
      std::min(std::ceil(2.25 * model.EffectivePeriods()), kLongest)));
  return {.discounted = 1.0 * periods, .truncation = periods - 1};
}

// More sweeps can end on a sharper maximum. A few cannot afford a wide start.
Smoothing FinalSmoothing(double sweeps) {
  const double share = sweeps / kFinalSweeps;
  return {static_cast<int>(sweeps),
          kTrainingSmoothing.first_width * std::min(share, 1.0),
          kFinalWidth / std::max(share, share * share)};
}

}  // namespace

WorkPlan::WorkPlan(const LaneLayout& layout, const HorizonRule& rule,
                   double effort, double target)
    : layout_(layout),
      effort_(effort),
      target_(target),
      lanes_(layout.model().has_signal() ? 1 : kLanes),
      periods_(rule.TypicalPeriods(layout.model()) * kLanes / lanes_),
      short_rule_(ShortRule(layout.model())) {
  const double growth = std::sqrt(std::max(effort, 1.0));
  const double step_sweeps = StepBatches() * kLanes * short_rule_.discounted *
                             kTrainingSmoothing.sweeps;
  const double coarse_cells =
      AffordableCells(kTrainingShare * target, kWantedSteps * step_sweeps);
  residual_grid_ = RoundedGrid::Create(
      layout, std::min(kCoarseCells, coarse_cells), Rounding::kNearest);
  fine_ = RoundedGrid::Create(
      layout,
      std::min(
          growth * kFineCells,
          AffordableCells(target, kWantedScenarios * periods_ * kFewestSweeps)),
      Rounding::kOutward);
  coarse_ = residual_grid_;
  // Usages that cannot be rounded are worth fewer steps on their own grid.
  if (!coarse_ && fine_ && fine_->exact() &&
      fine_->cells().size() <= coarse_cells * kWantedSteps / kFewestSteps / 2)
    coarse_ = fine_;
}

const RoundedGrid* WorkPlan::residual_grid() const {
  return residual_grid_ ? &*residual_grid_ : nullptr;
}

int WorkPlan::pilots() const {
  const bool large = layout_.actions() * short_rule_.discounted > 1e5;
  return (large || effort_ < 0.1 ? 1 : 2) * StepBatches() * kLanes;
}

double WorkPlan::pilot_work() const { return kPilotShare * target_; }

bool WorkPlan::NeedsKnapsackPilot() const {
  return fine_ && !(residual_grid_ && residual_grid_->exact());
}

void WorkPlan::DropKnapsacks() {
  coarse_.reset();
  fine_.reset();
}

SweepPlan WorkPlan::TrialSweeps(bool knapsacks) const {
  const Smoothing prices = FinalSmoothing(kFinalSweeps);
  if (!knapsacks) return {prices};
  return {prices, &*fine_, FinalSmoothing(kFewestSweeps)};
}

SweepPlan WorkPlan::TrainingSweeps() const {
  if (!coarse_ || !fine_) return {.prices = kTrainingSmoothing};
  return {.grid = &*coarse_, .knapsacks = kTrainingSmoothing};
}

TrainingOptions WorkPlan::Training(double period_work) const {
  const int batches = StepBatches();
  const double sweep_work = TrainingSweeps().Work(layout_);
  const double step_work =
      batches * kLanes * short_rule_.discounted * (period_work + sweep_work);
  // A policy this slow has taken long already, and leaves few steps anyway.
  const double share = kTrainingShare / (period_work > 3 * sweep_work ? 3 : 1);
  const double steps =
      std::min(kTrainingSteps * std::min(effort_, std::sqrt(effort_)),
               share * target_ / step_work);
  // Each of many copies has a smaller part in the congestion.
  const double step_size =
      kStepSize * std::min(1.0, std::sqrt(12.0 / layout_.copies()));
  return {steps < kFewestSteps ? 0 : static_cast<int>(steps), batches,
          step_size, short_rule_};
}

SweepPlan WorkPlan::FinalSweeps() const {
  // With certain moves there is nothing to train, and only this counts.
  const double wanted = kFinalSweeps * std::sqrt(effort_) *
                        (layout_.model().IsDeterministic() ? 5 : 1);
  const auto smoothing = [&](const RoundedGrid* grid) {
    const double affordable =
        target_ / (kWantedScenarios * periods_ * SweepWork(layout_, grid));
    return FinalSmoothing(
        std::max(kFewestSweeps, std::min(wanted, affordable)));
  };
  if (!fine_) return {.prices = smoothing(nullptr), .lanes = lanes_};
  return {NeedsKnapsackPilot() ? FinalSmoothing(kFinalSweeps / 2) : Smoothing{},
          &*fine_, smoothing(&*fine_), lanes_};
}

// A step needs some hundreds of periods from each phase.
int WorkPlan::StepBatches() const {
  const Model& model = layout_.model();
  const double batches =
      std::clamp(40.0 * Phases(model).size() / model.EffectivePeriods(), 2.0,
                 std::max(2.0, 32 * std::min(effort_, 1.0)));
  // An even number keeps two cores busy.
  return 2 * static_cast<int>(
                 std::round(batches / 2 * std::sqrt(std::max(effort_, 1.0))));
}

double WorkPlan::AffordableCells(double work, double sweeps) const {
  constexpr double kMostTableCells = 2e5;
  return std::min(
      kMostTableCells / layout_.copies(),
      work / sweeps / (LaneKnapsack::WorkPerCell(layout_) / kLanes));
}

}  // namespace wcdp
