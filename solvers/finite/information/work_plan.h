#ifndef WCDP_SOLVERS_FINITE_INFORMATION_WORK_PLAN_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_WORK_PLAN_H_

#include <optional>

#include "solvers/finite/information/inner/by_scenario/lane_layout.h"
#include "solvers/finite/information/inner/by_scenario/rounded_grid.h"
#include "solvers/finite/information/inner/by_scenario/sweep_solver.h"
#include "solvers/finite/information/training.h"
#include "solvers/finite/simulation/scenario.h"

namespace wcdp {

// How the trained bound spends its operations: the sizes of its grids, and its
// numbers of sweeps and steps. None of this can make the bound invalid.
class WorkPlan {
 public:
  // The estimate gets about `target` operations, on scenarios of `rule`, and
  // training nearly twice as many. A problem that needs less at this `effort`
  // takes less.
  WorkPlan(const LaneLayout& layout, const HorizonRule& rule, double effort,
           double target);
  WorkPlan(const WorkPlan&) = delete;
  WorkPlan& operator=(const WorkPlan&) = delete;

  // For PathTracer; it may be null.
  const RoundedGrid* residual_grid() const;
  // Of the pilots and of training.
  const HorizonRule& short_rule() const { return short_rule_; }
  int pilots() const;
  double pilot_work() const;

  // Whether a pilot should decide between knapsacks and prices alone. Rounding
  // may cost more than the knapsacks gain, and many copies leave few lumps.
  bool NeedsKnapsackPilot() const;
  void DropKnapsacks();
  // The estimate's sweeps, but few.
  SweepPlan TrialSweeps(bool knapsacks) const;

  SweepPlan TrainingSweeps() const;
  // `period_work` is for tracing and posing one period.
  TrainingOptions Training(double period_work) const;
  SweepPlan FinalSweeps() const;

 private:
  int StepBatches() const;
  // The most cells with which these sweeps, for one lane and period each, cost
  // at most `work`.
  double AffordableCells(double work, double sweeps) const;

  const LaneLayout& layout_;
  const double effort_;
  const double target_;
  // A batch has one signal, and the estimate's scenarios each need their own.
  const int lanes_;
  // Of a scenario, counting its idle lanes.
  const double periods_;
  const HorizonRule short_rule_;
  std::optional<RoundedGrid> residual_grid_, coarse_, fine_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_WORK_PLAN_H_
