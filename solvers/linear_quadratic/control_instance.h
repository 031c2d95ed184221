#ifndef WCDP_SOLVERS_LINEAR_QUADRATIC_CONTROL_INSTANCE_H_
#define WCDP_SOLVERS_LINEAR_QUADRATIC_CONTROL_INSTANCE_H_

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "models/common/random.h"
#include "models/linear_quadratic/control_model.h"
#include "solvers/common/method.h"
#include "solvers/common/row_policy.h"
#include "solvers/linear_quadratic/control_options.h"
#include "solvers/linear_quadratic/control_policies.h"
#include "solvers/linear_quadratic/riccati.h"

namespace wcdp {

// What a method for linear quadratic control found besides its number.
struct ControlSolution {
  // By period, and the cost to go at them.
  std::vector<double> multipliers;
  std::shared_ptr<const Riccati> riccati;
  // Empty for a bound.
  ControlPolicy policy;
};

// A linear quadratic problem and its methods. Costs are minimised, so bounds
// lie below the optimal value and policies above it.
class ControlInstance {
 public:
  using ModelType = ControlModel;
  using Options = ControlOptions;
  using Solution = ControlSolution;
  static constexpr char kFamily[] = "linear quadratic control";
  static constexpr bool kMaximizes = false;

  ControlInstance(ControlModel model, const RandomStream& stream)
      : model_(std::move(model)), stream_(stream) {}

  const ControlModel& model() const { return model_; }
  // Scenario i is child i.
  const RandomStream& stream() const { return stream_; }
  double scale() const {
    return *std::min_element(model_.terminal_cost.begin(),
                             model_.terminal_cost.end());
  }

 private:
  ControlModel model_;
  RandomStream stream_;
};

// The cost of a caller's policy, on the instance's scenarios.
absl::StatusOr<Outcome> EvaluateRows(ControlInstance& instance,
                                     const ControlOptions& options,
                                     RowPolicy& policy);

template <>
const std::vector<Method<ControlInstance>>& MethodsOf<ControlInstance>();

}  // namespace wcdp

#endif  // WCDP_SOLVERS_LINEAR_QUADRATIC_CONTROL_INSTANCE_H_
