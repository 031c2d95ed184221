#include "models/queueing/queue_benchmark.h"

#include "models/common/check_ranges.h"
#include "models/common/status_macros.h"

namespace wcdp {

absl::StatusOr<MulticlassQueue> MakeQueueBenchmark(
    const QueueBenchmark& definition, const RandomStream& stream) {
  WCDP_RETURN_IF_ERROR(CheckRanges(definition));
  MulticlassQueue queue;
  queue.set_discount(definition.discount());
  queue.set_buffer(definition.buffer());
  const double unit = 1 - definition.discount();
  double total = 0;
  for (int i = 0; i < definition.classes(); ++i) {
    MulticlassQueue::CustomerClass& drawn = *queue.add_classes();
    drawn.set_arrival_rate(0.5 * stream.Uniform(i, 0));
    drawn.set_service_rate(stream.Uniform(i, 1));
    drawn.set_linear_cost(unit * (1 + 4 * stream.Uniform(i, 2)));
    drawn.set_quadratic_cost(unit * (0.1 + 1.9 * stream.Uniform(i, 3)));
    total += drawn.arrival_rate() + drawn.service_rate();
  }
  for (MulticlassQueue::CustomerClass& drawn : *queue.mutable_classes()) {
    drawn.set_arrival_rate(drawn.arrival_rate() / total);
    drawn.set_service_rate(drawn.service_rate() / total);
  }
  return queue;
}

}  // namespace wcdp
