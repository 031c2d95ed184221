#ifndef WCDP_SOLVERS_QUEUEING_QUEUE_INSTANCE_H_
#define WCDP_SOLVERS_QUEUEING_QUEUE_INSTANCE_H_

#include <map>
#include <utility>
#include <vector>

#include "models/common/random.h"
#include "models/queueing/queue_model.h"
#include "solvers/common/method.h"
#include "solvers/common/row_policy.h"
#include "solvers/queueing/grouped_values.h"
#include "solvers/queueing/queue_options.h"

namespace wcdp {

// What a method for queues found besides its number.
struct QueueSolution {
  // The values for which a policy is greedy.
  const GroupedValues* policy = nullptr;
};

// A multiclass queue, the methods that apply to it, and the work that they
// share.
class QueueInstance {
 public:
  using ModelType = QueueModel;
  using Options = QueueOptions;
  using Solution = QueueSolution;
  static constexpr char kFamily[] = "multiclass queues";
  static constexpr bool kMaximizes = false;
  // As a group size: single classes, whose value is the period's cost.
  static constexpr int kMyopic = 0;

  QueueInstance(QueueModel model, const RandomStream& stream)
      : model_(std::move(model)), stream_(stream) {}
  QueueInstance(const QueueInstance&) = delete;
  QueueInstance& operator=(const QueueInstance&) = delete;

  const QueueModel& model() const { return model_; }
  double scale() const { return model_.typical_cost; }
  const RandomStream& stream() const { return stream_; }

  // Brown and Haugh's groups, and ours. Each is computed once.
  absl::StatusOr<const GroupedValues*> InGroups(int size, double work_limit);
  absl::StatusOr<const GroupedValues*> Regrouped(double work,
                                                 double work_limit);

 private:
  QueueModel model_;
  RandomStream stream_;
  // By size, and by work.
  std::map<int, GroupedValues> in_groups_;
  std::map<double, GroupedValues> regrouped_;
};

// The cost of a caller's policy, on the instance's scenarios.
absl::StatusOr<Outcome> EvaluateRows(QueueInstance& instance,
                                     const QueueOptions& options,
                                     RowPolicy& policy);

template <>
const std::vector<Method<QueueInstance>>& MethodsOf<QueueInstance>();

}  // namespace wcdp

#endif  // WCDP_SOLVERS_QUEUEING_QUEUE_INSTANCE_H_
