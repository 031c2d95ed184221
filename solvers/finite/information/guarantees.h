#ifndef WCDP_SOLVERS_FINITE_INFORMATION_GUARANTEES_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_GUARANTEES_H_

#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "solvers/common/outcome.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/information/separable_bound.h"

namespace wcdp {

// Equations, lemmas and theorems are those of Ye, Zhu and Zhou.

// The most by which the practical relaxation exceeds the exact one: [27], or
// [41] over a finite horizon, where each period's spread is discounted. The
// note says so if the theorem's Assumption 3 could not be verified.
Outcome GapGuarantee(const Model& model, const SeparablePenalty& penalty);

// Lemma 2: the Lagrangian bound is exact in every state if and only if each has
// a feasible action of residual 0. Returns the largest shortfall.
absl::StatusOr<Outcome> CheckLagrangianTightness(
    const Model& model, const SeparablePenalty& lagrangian, double work_limit);

// Theorem 4: the exact relaxation equals the value of the penalty's greedy
// policy if and only if that policy solves almost every inner problem. Returns
// the mean shortfall. A sample can refute the condition but not prove it.
absl::StatusOr<Outcome> CheckInformationTightness(
    const Simulation& simulation, const SeparablePenalty& penalty,
    const RelaxationOptions& options);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_GUARANTEES_H_
