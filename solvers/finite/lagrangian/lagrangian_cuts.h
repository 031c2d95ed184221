#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_CUTS_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_CUTS_H_

#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "solvers/finite/lagrangian/lagrangian_lp.h"
#include "solvers/finite/mdp/priced_project.h"

namespace wcdp {

// The same as FitMultipliersByLp, in time linear in the number of projects. The
// bound is convex and piecewise linear in the multipliers; each round solves
// the projects apart, and minimises their cutting planes within a trust region.
// It sees only true values, so FailedPrecondition is a proof that the budgets
// cannot hold. At any limit it gives the best multipliers so far. It starts
// from `start`, or from 0 if that is empty.
absl::StatusOr<MultiplierFit> FitMultipliersByCuts(
    const Model& model, int stages, Weights weights,
    double most_work = HUGE_VAL, const Multipliers& start = {});

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_CUTS_H_
