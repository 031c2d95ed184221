#include "solvers/finite/counts/count_policy.h"

#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

class CountingAgent : public Policy::Agent {
 public:
  explicit CountingAgent(const CountPolicy& policy)
      : classes_(policy.classes()), counter_(policy.StartCounting()) {}

  absl::Status Act(int period, absl::Span<const int> states,
                   absl::Span<int> actions) override {
    CountWork(100 + 8.0 * states.size() + classes_.moves());
    std::vector<int> taken(classes_.moves());
    WCDP_RETURN_IF_ERROR(
        counter_(period, classes_.Count(states), absl::MakeSpan(taken)));
    classes_.HandOut(states, std::move(taken), actions);
    return absl::OkStatus();
  }

 private:
  const Classes& classes_;
  CountPolicy::Counter counter_;
};

}  // namespace

absl::Status CountPolicy::Choose(int period, absl::Span<const int> states,
                                 absl::Span<int> actions) const {
  return CountingAgent(*this).Act(period, states, actions);
}

std::unique_ptr<Policy::Agent> CountPolicy::Start(
    const RandomStream& /*stream*/) const {
  return std::make_unique<CountingAgent>(*this);
}

}  // namespace wcdp
