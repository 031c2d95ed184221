#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_UNFOLD_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_UNFOLD_H_

#include "models/finite/model.h"
#include "solvers/finite/lagrangian/lagrangian_bound.h"

namespace wcdp {

// Each turns what was found for Model::Folded into the same for the model
// itself, with a row for each signal in each of its periods.
ActionTables Unfold(const Model& model, const ActionTables& folded);
// The signal's own value goes into the constant.
Lagrangian Unfold(const Model& model, const Lagrangian& folded);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_UNFOLD_H_
