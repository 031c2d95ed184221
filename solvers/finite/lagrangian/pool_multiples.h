#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_POOL_MULTIPLES_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_POOL_MULTIPLES_H_

#include <optional>

#include "models/finite/model.h"

namespace wcdp {

// Assets are often alike but for their size, which multiplies all their rewards
// and usages. At any multipliers such projects follow one policy, so the same
// multipliers are best with each group of them as one project of their mean
// size. Nothing unless that at least halves the projects.
std::optional<Model> PoolMultiples(const Model& model);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_POOL_MULTIPLES_H_
