#ifndef WCDP_MODELS_LINEAR_QUADRATIC_CONTROL_MODEL_H_
#define WCDP_MODELS_LINEAR_QUADRATIC_CONTROL_MODEL_H_

#include <vector>

#include "absl/status/statusor.h"
#include "models/common/criterion.h"
#include "models/linear_quadratic/linear_quadratic.pb.h"

namespace wcdp {

// A validated LinearQuadraticProblem, with every list written out.
struct ControlModel {
  // One project in one period.
  struct Step {
    double state_gain;
    double action_gain;
    double action_cost;
    double noise_variance;
  };

  static constexpr double kMostSteps = 2e7;

  static absl::StatusOr<ControlModel> Create(
      const LinearQuadraticProblem& problem);

  static Criterion criterion() { return Criterion::kFinite; }
  int projects() const { return static_cast<int>(initial_state.size()); }
  int horizon() const { return static_cast<int>(budgets.size()); }
  // Where project n in period t is, in `steps` and in like tables.
  int At(int t, int n) const { return t * projects() + n; }

  std::vector<double> initial_state;
  std::vector<double> terminal_cost;
  std::vector<double> budgets;
  std::vector<Step> steps;
};

}  // namespace wcdp

#endif  // WCDP_MODELS_LINEAR_QUADRATIC_CONTROL_MODEL_H_
