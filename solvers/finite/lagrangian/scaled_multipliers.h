#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_SCALED_MULTIPLIERS_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_SCALED_MULTIPLIERS_H_

#include <vector>

#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/core/separable_value.h"

namespace wcdp {

// The units in which optimisers see multipliers: rewards over their scale, and
// usage over each constraint's. A *point* lists the multipliers stage by stage.
class ScaledMultipliers {
 public:
  ScaledMultipliers(const Model& model, int stages);

  int size() const { return static_cast<int>(weights_.size()); }
  const Constraint& constraint(int i) const {
    return model_.constraints()[i % model_.num_constraints()];
  }
  // The sum of discount^t over the periods that have this multiplier.
  double weight(int i) const { return weights_[i]; }
  // Each budget times that weight: what a point earns by itself.
  const std::vector<double>& budgets() const { return budgets_; }

  // An empty list is 0.
  std::vector<double> Scale(const Multipliers& multipliers) const;
  Multipliers Unscale(absl::Span<const double> point) const;

 private:
  const Model& model_;
  int stages_;
  std::vector<double> weights_, budgets_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_SCALED_MULTIPLIERS_H_
