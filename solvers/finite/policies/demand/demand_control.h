#ifndef WCDP_SOLVERS_FINITE_POLICIES_DEMAND_DEMAND_CONTROL_H_
#define WCDP_SOLVERS_FINITE_POLICIES_DEMAND_DEMAND_CONTROL_H_

#include <memory>

#include "solvers/finite/policies/demand/demand_value.h"
#include "solvers/finite/simulation/evaluate.h"

namespace wcdp {

// The value of all copies together: the Lagrangian's, of which `penalty` is the
// residual, plus the offsets and half of the slopes times the demand. Each pair
// of copies shows in the slopes of both, hence the half. The model and the
// penalty must outlive the result.
ControlVariate DemandControl(const Model& model,
                             const SeparablePenalty& penalty,
                             std::shared_ptr<const DemandValue> value);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_DEMAND_DEMAND_CONTROL_H_
