#ifndef WCDP_SOLVERS_FINITE_POLICIES_INDICES_PRIMAL_DUAL_H_
#define WCDP_SOLVERS_FINITE_POLICIES_INDICES_PRIMAL_DUAL_H_

#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "solvers/finite/core/separable_value.h"

namespace wcdp {

// Scores for the primal-dual policy of Bertsimas and Niño-Mora. The candidates
// are the states that the relaxed optimum, from the initial state, visits and
// finds worth acting in. They come first, by greatest passive reduced cost; the
// others follow by least active reduced cost. `lagrangian` must be fitted to
// the initial state: its priced residuals are minus the reduced costs. Bandits
// only.
absl::StatusOr<ActionTables> PrimalDualScores(
    const Model& model, const SeparablePenalty& lagrangian);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_INDICES_PRIMAL_DUAL_H_
