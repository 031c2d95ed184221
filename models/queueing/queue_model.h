#ifndef WCDP_MODELS_QUEUEING_QUEUE_MODEL_H_
#define WCDP_MODELS_QUEUEING_QUEUE_MODEL_H_

#include <vector>

#include "absl/status/statusor.h"
#include "models/common/criterion.h"
#include "models/queueing/queueing.pb.h"

namespace wcdp {

// A validated MulticlassQueue.
struct QueueModel {
  static constexpr int kMostClasses = 1000;

  struct Class {
    double Cost(int length) const {
      return (linear_cost + quadratic_cost * length) * length;
    }

    double arrival_rate;
    double service_rate;
    double linear_cost;
    double quadratic_cost;
  };

  static absl::StatusOr<QueueModel> Create(const MulticlassQueue& queue);

  static Criterion criterion() { return Criterion::kDiscounted; }
  int size() const { return static_cast<int>(classes.size()); }

  double discount;
  int buffer;
  std::vector<Class> classes;
  // The sum of the arrival rates, and the largest service rate.
  double arrival_rate = 0;
  double fastest_service = 0;
  // What an ordinary customer costs in a period.
  double typical_cost = 1;
};

}  // namespace wcdp

#endif  // WCDP_MODELS_QUEUEING_QUEUE_MODEL_H_
