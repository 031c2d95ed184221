#ifndef WCDP_SOLVERS_LINEAR_QUADRATIC_ROW_CONTROL_H_
#define WCDP_SOLVERS_LINEAR_QUADRATIC_ROW_CONTROL_H_

#include <vector>

#include "absl/status/statusor.h"
#include "models/common/random.h"
#include "models/linear_quadratic/control_model.h"
#include "solvers/common/row_policy.h"
#include "solvers/linear_quadratic/riccati.h"

namespace wcdp {

// A caller's policy's cost less its Surprise under `control`, on `count` of the
// stream's scenarios from `first` on. Fails if it falls short of a budget.
absl::StatusOr<std::vector<double>> ControlInRows(const ControlModel& model,
                                                  RowPolicy& policy,
                                                  const Riccati& control,
                                                  const RandomStream& scenarios,
                                                  int first, int count);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_LINEAR_QUADRATIC_ROW_CONTROL_H_
