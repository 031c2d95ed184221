#ifndef WCDP_SOLVERS_FINITE_POLICIES_FITTED_FACTORS_H_
#define WCDP_SOLVERS_FINITE_POLICIES_FITTED_FACTORS_H_

#include "models/finite/model.h"
#include "solvers/finite/policies/fitted/congestion.h"
#include "solvers/finite/policies/fitted/explored_paths.h"
#include "solvers/finite/policies/fitted/scaled_lagrangian.h"

namespace wcdp {

// The loads for the periods from `begin` up to `end`, with all else 0.
//
// A state is described by its Lagrangian value, and by how much of each
// resource it will use, soon and in the long run, if it acts as often as it did
// in the sample. That is averaged over the signals. The factors are the
// principal components of those, so that each one's sum over independent copies
// has mean 0 and variance 1.
Congestion::Phase FindFactors(const Model& model,
                              const ScaledLagrangian& lagrangian,
                              const ExploredPaths& sample, int begin, int end);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_FITTED_FACTORS_H_
