#ifndef WCDP_SOLVERS_QUEUEING_QUEUE_PATH_H_
#define WCDP_SOLVERS_QUEUEING_QUEUE_PATH_H_

#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "solvers/common/row_policy.h"
#include "solvers/queueing/grouped_values.h"
#include "solvers/queueing/queue_events.h"

namespace wcdp {

// A path from the empty queue. Its cost is counted by the residuals of some
// values, which keeps the mean and takes out most of the noise.
class QueuePath {
 public:
  explicit QueuePath(const GroupedValues& values)
      : values_(&values), state_(values.Empty()), cost_(values.bound()) {}

  // Serves a class that is not empty, or kNoClass. Returns whether a customer
  // came or left.
  bool Step(const QueueEvent& event, int served);

  const GroupedValues::State& state() const { return state_; }
  double cost() const { return cost_; }

 private:
  const GroupedValues* values_;
  GroupedValues::State state_;
  double cost_;
};

// The greedy policy's cost on one scenario. `visit` sees each period before its
// event.
double FollowGreedy(
    const GroupedValues& values, const QueueEvents& events,
    absl::FunctionRef<void(const QueueEvent&, const GroupedValues::State&,
                           int served)>
        visit = [](const QueueEvent&, const GroupedValues::State&, int) {});

// A caller's policy's costs, on `count` scenarios from `first` on. Fails if it
// serves an empty class, or several. It may serve none, which never pays.
absl::StatusOr<std::vector<double>> ServeInRows(RowPolicy& policy,
                                                const GroupedValues& control,
                                                const EventSampler& sampler,
                                                int first, int count);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_QUEUEING_QUEUE_PATH_H_
