#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_BOUND_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_BOUND_H_

#include <optional>
#include <string>

#include "models/finite/model.h"
#include "solvers/common/stop_reason.pb.h"
#include "solvers/finite/core/separable_value.h"

namespace wcdp {

// The Lagrangian bound, [6] of Ye, Zhu and Zhou, or [38] over a finite horizon:
//   J(x) = sum of discount^t multipliers_t . budget_t + sum of H^n(x_n),
// where H^n solves project n with rewards R - multipliers . usage. It is an
// upper bound and a supersolution for any multipliers of the right sign. A
// budget that carries over adds its balance times its multiplier, which must
// then be at least its NextPrice.
struct Lagrangian {
  Multipliers multipliers;
  SeparableValue value;
  StopReason stop_reason = CONVERGED;
  std::string note;
  // The relaxed optimum, where one LP found it. By project, period and action:
  // the expected number of copies that take it, times discount^period. Over an
  // infinite horizon the last stage sums all later periods.
  std::optional<ActionTables> occupancies;
};

// For a model without a signal. Over a finite horizon, `multipliers` needs a
// stage for each period. Where a budget carries over, each is raised to its
// NextPrice.
Lagrangian EvaluateLagrangian(const Model& model, Multipliers multipliers);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_BOUND_H_
