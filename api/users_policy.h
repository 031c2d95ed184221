#ifndef WCDP_API_USERS_POLICY_H_
#define WCDP_API_USERS_POLICY_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "models/finite/model.h"
#include "solvers/finite/core/policy.h"

namespace wcdp {

// See PolicyFunction in wcdp.h.
using UsersFunction =
    std::function<std::vector<int>(Node, const std::vector<int>&)>;

// Each makes a Policy of a caller's function, and checks the actions that it
// gives. The model must outlive it.
std::unique_ptr<Policy> MakeMarkovPolicy(const Model& model,
                                         UsersFunction function);
std::unique_ptr<Policy> MakePolicyWithMemory(
    const Model& model, std::function<UsersFunction(uint64_t)> start);

}  // namespace wcdp

#endif  // WCDP_API_USERS_POLICY_H_
