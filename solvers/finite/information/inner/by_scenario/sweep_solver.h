#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_SWEEP_SOLVER_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_SWEEP_SOLVER_H_

#include <vector>

#include "absl/status/statusor.h"
#include "solvers/finite/information/inner/by_scenario/inner_batch.h"
#include "solvers/finite/information/inner/by_scenario/rounded_grid.h"
#include "solvers/finite/information/inner/by_scenario/sweeps.h"
#include "solvers/finite/information/inner/inner_solver.h"

namespace wcdp {

// Which sweeps to make, in this order.
struct SweepPlan {
  // Roughly the operations for one lane and period.
  double Work(const LaneLayout& layout) const;

  Smoothing prices = {};
  // If not null. For a bound, it must be exact or rounded outward.
  const RoundedGrid* grid = nullptr;
  Smoothing knapsacks = {};
  // How many lanes of a batch of scenarios are used.
  int lanes = kLanes;
};

// Lowers the bound of InnerBatch by sweeps from the given prices. It then
// evaluates each lane's apart: in double precision, with plain maxima, and
// whatever the sweeps did.
class SweepSolver : public InnerSolver<InnerBatch> {
 public:
  SweepSolver(const Multipliers& prices, const SweepPlan& plan)
      : prices_(prices), plan_(plan) {}

  const SweepPlan& plan() const { return plan_; }
  // The `lanes` that are used pay for the others.
  absl::Status Sweep(InnerBatch* batch, int lanes = kLanes) const;

  int batch_size() const override { return plan_.lanes; }
  // In units of reward. Each lane must have a feasible path that gains 0.
  absl::StatusOr<std::vector<double>> Solve(InnerBatch& batch) const override;

 private:
  const Multipliers& prices_;
  const SweepPlan plan_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_SWEEP_SOLVER_H_
