#ifndef WCDP_SOLVERS_FINITE_METHODS_FINITE_METHODS_H_
#define WCDP_SOLVERS_FINITE_METHODS_FINITE_METHODS_H_

#include <vector>

#include "solvers/common/method.h"
#include "solvers/finite/methods/finite_instance.h"

namespace wcdp {

template <>
const std::vector<Method<FiniteInstance>>& MethodsOf<FiniteInstance>();

// FailedPrecondition if the model has a feature that the method does not take.
absl::Status CheckFeatures(const MethodInfo& method, const Model& model);

// For a policy that is not in the table, on the table's scenarios.
const MethodInfo& GivenPolicyInfo();

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_METHODS_FINITE_METHODS_H_
