#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_CERTIFICATE_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_CERTIFICATE_H_

#include "solvers/finite/information/inner/by_scenario/inner_batch.h"
#include "solvers/finite/information/inner/by_scenario/rounded_grid.h"

namespace wcdp {

// Each evaluates the bound of InnerBatch for one lane: in double precision,
// with plain maxima, and whatever the sweeps did.

// With the prices alone.
double BoundByPrices(const InnerBatch& batch, int lane);

// With the charges. It is a bound only if the grid is exact or rounded outward.
double BoundByKnapsacks(const InnerBatch& batch, int lane,
                        const RoundedGrid& grid);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_CERTIFICATE_H_
