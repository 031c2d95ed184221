#ifndef WCDP_SOLVERS_FINITE_POLICIES_FITTED_SCALED_LAGRANGIAN_H_
#define WCDP_SOLVERS_FINITE_POLICIES_FITTED_SCALED_LAGRANGIAN_H_

#include <vector>

#include "models/finite/model.h"
#include "solvers/finite/core/separable_value.h"

namespace wcdp {

// The Lagrangian bound in units of the reward scale, and rounded. A fit
// magnifies the least change in what it is given, so without the rounding it
// would depend on the units of reward.
struct ScaledLagrangian {
  // Each residual is a multiple of this, and within half of it of the truth.
  static constexpr double kStep = 0x1p-26;
  // No congestion makes up for so large a loss.
  static constexpr double kHopeless = 10;

  ScaledLagrangian(const Model& model, const SeparableValue& value,
                   const SeparablePenalty& penalty);

  // An action is *hopeless* if another of its state can replace it, and is
  // better by kHopeless.
  struct Replacement {
    int action, better;
  };
  std::vector<Replacement> HopelessActions(const Model& model, int project,
                                           Node node) const;

  // See SeparablePenalty. The constants are left out.
  ActionTables residuals;
  Multipliers prices;
  // Less that of the project's initial state, and more coarsely rounded.
  ProjectTables values;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_FITTED_SCALED_LAGRANGIAN_H_
