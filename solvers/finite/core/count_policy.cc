#include "solvers/finite/core/count_policy.h"

#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

class CountingAgent : public Policy::Agent {
 public:
  CountingAgent(const Classes& classes, CountPolicy::Counter counter)
      : classes_(classes), counter_(std::move(counter)) {}

  absl::Status Act(Node node, absl::Span<const int> states,
                   absl::Span<int> actions) override {
    CountWork(100 + 8.0 * states.size() + classes_.moves());
    std::vector<int> taken(classes_.moves());
    WCDP_RETURN_IF_ERROR(
        counter_(node, classes_.Count(states), absl::MakeSpan(taken)));
    classes_.HandOut(states, std::move(taken), actions);
    return absl::OkStatus();
  }

 private:
  const Classes& classes_;
  CountPolicy::Counter counter_;
};

}  // namespace

absl::Status CountPolicy::Choose(Node node, absl::Span<const int> states,
                                 absl::Span<int> actions) const {
  return CountingAgent(classes_, StartCounting()).Act(node, states, actions);
}

std::unique_ptr<Policy::Agent> CountPolicy::Start(
    const RandomStream& /*stream*/) const {
  return MakeCountingAgent(classes_, StartCounting());
}

std::unique_ptr<Policy::Agent> MakeCountingAgent(const Classes& classes,
                                                 CountPolicy::Counter counter) {
  return std::make_unique<CountingAgent>(classes, std::move(counter));
}

}  // namespace wcdp
