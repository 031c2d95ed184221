#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_SWEEPS_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_SWEEPS_H_

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/information/inner/by_scenario/inner_batch.h"
#include "solvers/finite/information/inner/by_scenario/rounded_grid.h"

namespace wcdp {

// A *sweep* goes through the periods in order, and sets each one's charges to
// lower the bound of InnerBatch, with all other periods' held. Maxima are
// smoothed, over a width that falls from sweep to sweep. Sweeps only search:
// see sweep_solver.h for the bound itself.
struct Smoothing {
  int sweeps;
  double first_width;
  double last_width;
};

// Starts every lane from these prices, in reward scales.
void StartFromPrices(const Multipliers& prices, InnerBatch* batch);

// Keeps the charges linear in usage. Each price takes a damped Newton step.
// Both fail only if the work is overdue, and leave it to the caller to count.
absl::Status SweepPrices(const Smoothing& smoothing, InnerBatch* batch);

// Copy by copy, moves each class's charge until the copy's path and the
// period's knapsack agree on what the class is worth.
absl::Status SweepKnapsacks(const RoundedGrid& grid, const Smoothing& smoothing,
                            InnerBatch* batch);

// Roughly the operations of one sweep, for one lane and period. `grid` is null
// for prices.
double SweepWork(const LaneLayout& layout, const RoundedGrid* grid);

// By period and action: the slope of the smoothed bound in the gain. That is
// the decayed weight with which the best paths take the action.
void FindFlows(float width, InnerBatch* batch, PeriodRows<Lanes>* flows);

// A problem whose moves are certain is its own inner problem. Returns prices
// near the best for each of its first `periods` periods, from `start`.
// Smoothing leaves them in the middle of the best ones, where fewest actions
// tie. All is in reward scales.
absl::StatusOr<Multipliers> PriceCertainMoves(const Model& model,
                                              const ActionTables& residuals,
                                              const Multipliers& start,
                                              int periods);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_SWEEPS_H_
