#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_CUTS_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_CUTS_H_

#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "solvers/common/settings.pb.h"
#include "solvers/finite/lagrangian/lagrangian_lp.h"

namespace wcdp {

// The same as FitMultipliersByLp, in time linear in the number of projects. The
// bound is convex and piecewise linear in the multipliers; each round solves
// the projects apart, and minimises their cutting planes within a trust region.
absl::StatusOr<MultiplierFit> FitMultipliersByCuts(const Model& model,
                                                   int stages,
                                                   Settings::Weights weights);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_CUTS_H_
