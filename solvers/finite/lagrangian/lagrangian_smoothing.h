#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_SMOOTHING_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_SMOOTHING_H_

#include <optional>

#include "models/finite/model.h"
#include "solvers/finite/lagrangian/lagrangian_lp.h"
#include "solvers/finite/mdp/priced_project.h"

namespace wcdp {

// As FitMultipliersByLp, over a finite horizon, by Newton's method on the bound
// of SoftProjects as their temperature falls. It takes about as many steps for
// hundreds of multipliers as for a few, where cutting planes stall.
//
// Once the soft policies meet the budgets on average, what they earn is below
// the least bound, which gives the fit's `remaining`. Nothing if a hundred
// steps would take more than `most_work`.
std::optional<MultiplierFit> FitMultipliersBySmoothing(const Model& model,
                                                       int stages,
                                                       Weights weights,
                                                       double most_work);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_SMOOTHING_H_
