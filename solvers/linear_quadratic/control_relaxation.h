#ifndef WCDP_SOLVERS_LINEAR_QUADRATIC_CONTROL_RELAXATION_H_
#define WCDP_SOLVERS_LINEAR_QUADRATIC_CONTROL_RELAXATION_H_

#include <vector>

#include "absl/types/span.h"
#include "models/common/random.h"
#include "models/linear_quadratic/control_model.h"
#include "solvers/linear_quadratic/riccati.h"

namespace wcdp {

// A charge on one scenario of constant + sum of slopes[At(t, n)] aim_{t,n},
// where an aim is the next state before its noise. Its mean must be 0 for every
// non-anticipative policy.
struct LinearPenalty {
  double constant = 0;
  std::vector<double> slopes;
};

// The penalty of Ye, Zhu and Zhou's [30]. With J the Lagrangian bound's cost to
// go, each period is charged E[J(next state)] - J(next state), so that knowing
// the noise in advance gains nothing in J. J is quadratic and the noise is
// added to the aim, so the charge is linear in the aim.
LinearPenalty LagrangianPenalty(const ControlModel& model,
                                const Riccati& lagrangian,
                                absl::Span<const double> noise);

// Adds what the Lagrangian bound misses, that the budget's price moves with the
// state. Let d(x) be the gradient of the one-step lookahead value, less that of
// the bound. Along the lookahead policy's path, each slope falls by
//   strength (d(next state) - mean of d over fresh draws of that period's
//   noise).
// That has mean 0 given the past however few the `fresh` draws, so the bound
// stays valid. The constant keeps the charge on that path as it was.
void AdaptPenalty(const ControlModel& model, const Riccati& lagrangian,
                  absl::Span<const double> noise, const RandomStream& fresh,
                  double strength, LinearPenalty* penalty);

// The inner problem, their [31]: with the noise known, the least over all
// actions of
//   cost + penalty + sum of multipliers_t (budget_t - |a_t|^2),
// or -infinity where that is not convex. At any non-negative multipliers its
// mean is a lower bound. Sets `gradient` to budget_t - |a_t|^2.
double InnerControlValue(const ControlModel& model,
                         const LinearPenalty& penalty,
                         absl::Span<const double> noise,
                         absl::Span<const double> multipliers,
                         absl::Span<double> gradient);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_LINEAR_QUADRATIC_CONTROL_RELAXATION_H_
