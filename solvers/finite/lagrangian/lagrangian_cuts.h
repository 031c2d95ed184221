#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_CUTS_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_CUTS_H_

#include <algorithm>
#include <cmath>
#include <vector>

#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "solvers/finite/lagrangian/cut_master.h"
#include "solvers/finite/lagrangian/lagrangian_lp.h"
#include "solvers/finite/lagrangian/scaled_multipliers.h"
#include "solvers/finite/mdp/priced_project.h"

namespace wcdp {

// The same as FitMultipliersByLp, in time linear in the number of projects. The
// bound is convex and piecewise linear in the multipliers; each round solves
// the projects apart, and minimises their cutting planes within a trust region.
class CuttingPlanes {
 public:
  CuttingPlanes(const Model& model, int stages, Weights weights);
  ~CuttingPlanes();

  // About the operations of one round.
  static double RoundWork(const Model& model, int stages);
  // Those that all are likely to take, after a Fit of one round that took so
  // many.
  double Forecast(double first_work) const {
    return master_.Forecast(std::max(RoundWork(model_, stages_),
                                     first_work / CutMaster::kFirstRoundCost));
  }

  // Goes on from where it stopped, or from `start` if that is better; an empty
  // one is 0. It sees only true values, so FailedPrecondition is a proof that
  // the budgets cannot hold. At any limit it gives the best multipliers so far.
  absl::StatusOr<MultiplierFit> Fit(double most_work = HUGE_VAL,
                                    const Multipliers& start = {});

 private:
  class ProjectCut;

  // Returns the bound at `point`.
  double AddCuts(const std::vector<double>& point);

  // All is in the units of ScaledMultipliers.
  const Model& model_;
  const int stages_;
  const ScaledMultipliers units_;
  const double scale_;
  const int groups_;
  std::vector<ProjectCut> projects_;
  CutMaster master_;
  // The best point, its bound, and the trust region around it.
  std::vector<double> center_;
  double best_ = HUGE_VAL;
  double radius_ = 1;
  int rounds_ = 0;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_CUTS_H_
