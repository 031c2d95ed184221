#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_SCALED_MULTIPLIERS_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_SCALED_MULTIPLIERS_H_

#include <vector>

#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/core/separable_value.h"

namespace wcdp {

// The units in which optimisers see multipliers: rewards over their scale, and
// usage over each constraint's. A *point* lists the multipliers stage by stage.
//
// Where a budget carries over, its discounted price may not be expected to
// rise. A point then holds how far it falls, which need only be at least 0.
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

  // The multipliers themselves, in the same units.
  std::vector<double> Prices(absl::Span<const double> point) const;
  // Turns a slope in those into the slope in the point.
  void Accumulate(absl::Span<double> slope) const;

  // An empty list is 0.
  std::vector<double> Scale(const Multipliers& multipliers) const;
  Multipliers Unscale(absl::Span<const double> point) const;

 private:
  // Calls visit(j, share) for each multiplier that the price at place i must
  // cover a share of.
  template <typename Visit>
  void ForEachNext(int i, Visit visit) const;

  const Model& model_;
  int stages_;
  std::vector<double> weights_, budgets_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_SCALED_MULTIPLIERS_H_
