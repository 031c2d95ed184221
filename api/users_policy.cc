#include "api/users_policy.h"

#include <utility>

#include "models/common/status_macros.h"
#include "solvers/finite/core/listed_actions.h"

namespace wcdp {
namespace {

absl::Status Ask(const Model& model, const UsersFunction& function, Node node,
                 absl::Span<const int> states, absl::Span<int> actions) {
  if (!function) return BadInput("the policy is an empty function");
  return FindActions(model, node, states,
                     function(node, {states.begin(), states.end()}), actions);
}

class UsersMarkovPolicy : public MarkovPolicy {
 public:
  UsersMarkovPolicy(const Model& model, UsersFunction function)
      : model_(model), function_(std::move(function)) {}

  absl::Status Choose(Node node, absl::Span<const int> states,
                      absl::Span<int> actions) const override {
    return Ask(model_, function_, node, states, actions);
  }

 private:
  const Model& model_;
  const UsersFunction function_;
};

class UsersAgent : public Policy::Agent {
 public:
  UsersAgent(const Model& model, UsersFunction function)
      : model_(model), function_(std::move(function)) {}

  absl::Status Act(Node node, absl::Span<const int> states,
                   absl::Span<int> actions) override {
    return Ask(model_, function_, node, states, actions);
  }

 private:
  const Model& model_;
  const UsersFunction function_;
};

class UsersPolicyWithMemory : public Policy {
 public:
  UsersPolicyWithMemory(const Model& model,
                        std::function<UsersFunction(uint64_t)> start)
      : model_(model), start_(std::move(start)) {}

  std::unique_ptr<Agent> Start(const RandomStream& stream) const override {
    const auto words = stream.Words(0);
    return std::make_unique<UsersAgent>(
        model_, start_(uint64_t{words[0]} << 32 | words[1]));
  }

 private:
  const Model& model_;
  const std::function<UsersFunction(uint64_t)> start_;
};

}  // namespace

std::unique_ptr<Policy> MakeMarkovPolicy(const Model& model,
                                         UsersFunction function) {
  return std::make_unique<UsersMarkovPolicy>(model, std::move(function));
}

std::unique_ptr<Policy> MakePolicyWithMemory(
    const Model& model, std::function<UsersFunction(uint64_t)> start) {
  return std::make_unique<UsersPolicyWithMemory>(model, std::move(start));
}

}  // namespace wcdp
