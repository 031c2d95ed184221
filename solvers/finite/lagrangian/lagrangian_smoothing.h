#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_SMOOTHING_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_SMOOTHING_H_

#include <cmath>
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
// the least bound, which gives the fit's `remaining`. It gives up once what is
// left looks like far more than `rival_work`.
std::optional<MultiplierFit> FitMultipliersBySmoothing(
    const Model& model, int stages, Weights weights, double most_work,
    double rival_work = HUGE_VAL);

// The operations that this is likely to take; infinite if it does not apply, or
// would not fit the memory.
double ForecastSmoothing(const Model& model, int stages);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_SMOOTHING_H_
