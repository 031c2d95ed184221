#ifndef WCDP_SOLVERS_FINITE_POLICIES_FITTED_LEAST_SQUARES_H_
#define WCDP_SOLVERS_FINITE_POLICIES_FITTED_LEAST_SQUARES_H_

#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "solvers/finite/policies/fitted/congestion.h"
#include "solvers/finite/policies/fitted/explored_paths.h"
#include "solvers/finite/policies/fitted/scaled_lagrangian.h"

namespace wcdp {

// The congestion under the sample's policy, by least-squares temporal
// differences: the residuals of W are made uncorrelated with each of U's terms.
// The residuals take the exact mean over the next state, so they have no noise.
absl::StatusOr<Congestion> FitCongestion(const Model& model,
                                         const ScaledLagrangian& lagrangian,
                                         const SeparablePenalty& penalty,
                                         const ExploredPaths& sample);

// Roughly the operations for each period of a path.
double FitWork(const Model& model);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_FITTED_LEAST_SQUARES_H_
