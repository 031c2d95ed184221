#ifndef WCDP_SOLVERS_LINEAR_QUADRATIC_CONTROL_INSTANCE_H_
#define WCDP_SOLVERS_LINEAR_QUADRATIC_CONTROL_INSTANCE_H_

#include <algorithm>
#include <vector>

#include "models/common/random.h"
#include "models/linear_quadratic/control_model.h"
#include "solvers/common/solver.h"
#include "solvers/linear_quadratic/control_options.h"

namespace wcdp {

// A linear quadratic problem and its methods. Costs are minimised, so bounds
// lie below the optimal value and policies above it.
struct ControlInstance {
  using ModelType = ControlModel;
  using Options = ControlOptions;
  static constexpr char kFamily[] = "linear quadratic control";
  static constexpr bool kMaximizes = false;
  static const std::vector<Method<ControlInstance>>& Methods();

  double scale() const {
    return *std::min_element(model.terminal_cost.begin(),
                             model.terminal_cost.end());
  }

  ControlModel model;
  // Scenario i is child i.
  RandomStream stream;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_LINEAR_QUADRATIC_CONTROL_INSTANCE_H_
