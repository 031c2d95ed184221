#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_LUCK_CHARGE_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_LUCK_CHARGE_H_

#include "models/finite/project.h"

namespace wcdp {

// Let each copy draw its next state, and let S be the sum of some values of the
// states that come. This is one copy's term in a lower bound on E|S|. The
// copies' terms add up to such a bound whatever rows they draw from, if their
// `share`s sum to at most 1 and they all use the same `frequency` h.
//
// Why: |S| is at least its triangle wave of period 2 pi / h, which is
//   4 / (pi h) times the sum over odd k of (1 - cos(k h S)) / k^2.
// The draws are independent, so E cos(t S) is at most the product of the
// copies' |E exp(i t value)|. By the inequality of arithmetic and geometric
// means, 1 less that product is at least the sum of their
//   share (1 - |E exp(i t value)|^(1 / share)).
// Haagerup proved Khintchine's inequality in this way (Studia Math. 70, 1981).
//
// The term is about sqrt(2 share / pi) standard deviations, so the bound is
// nearly exact where the shares are in proportion to the variances.
//
// State x has the value values[x * stride].
double LuckCharge(const Stage& stage, int action, const double* values,
                  int stride, double share, double frequency);

// One that loses little where E|S| is about this. It is 0 for a mean of 0.
double FrequencyFor(double mean_size);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_FEEDBACK_LUCK_CHARGE_H_
