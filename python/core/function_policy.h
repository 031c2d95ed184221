#ifndef WCDP_PYTHON_CORE_FUNCTION_POLICY_H_
#define WCDP_PYTHON_CORE_FUNCTION_POLICY_H_

#include <functional>
#include <utility>

#include "absl/status/status.h"
#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/core/policy.h"

namespace wcdp {

// Gives each copy on each path an action, by its number within its state.
using BatchFunction = std::function<absl::Status(absl::Span<const Node> nodes,
                                                 absl::Span<const int> states,
                                                 absl::Span<int> listed)>;

// A user's function as a policy. Its actions are checked, and an error says
// what it did wrong, and when.
class FunctionPolicy : public BatchPolicy {
 public:
  FunctionPolicy(const Model& model, BatchFunction function)
      : model_(model), function_(std::move(function)) {}

  absl::Status ChooseMany(absl::Span<const Node> nodes,
                          absl::Span<const int> states,
                          absl::Span<int> actions) const override;

 private:
  const Model& model_;
  const BatchFunction function_;
};

}  // namespace wcdp

#endif  // WCDP_PYTHON_CORE_FUNCTION_POLICY_H_
