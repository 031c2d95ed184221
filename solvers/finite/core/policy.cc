#include "solvers/finite/core/policy.h"

#include "absl/strings/str_cat.h"

namespace wcdp {
namespace {

class MarkovAgent : public Policy::Agent {
 public:
  explicit MarkovAgent(const MarkovPolicy& policy) : policy_(policy) {}

  absl::Status Act(Node node, absl::Span<const int> states,
                   absl::Span<int> actions) override {
    return policy_.Choose(node, states, actions);
  }

 private:
  const MarkovPolicy& policy_;
};

}  // namespace

std::unique_ptr<Policy::Agent> MarkovPolicy::Start(
    const RandomStream& /*stream*/) const {
  return std::make_unique<MarkovAgent>(*this);
}

absl::Status NoFeasibleAction(Node node) {
  return absl::FailedPreconditionError(absl::StrCat(
      "in period ", node.period(),
      " the policy reaches a state in which the constraints cannot be met"));
}

absl::Status BreaksAConstraint(Node node) {
  return absl::InvalidArgumentError(
      absl::StrCat("the policy breaks a constraint in period ", node.period()));
}

}  // namespace wcdp
