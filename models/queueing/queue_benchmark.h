#ifndef WCDP_MODELS_QUEUEING_QUEUE_BENCHMARK_H_
#define WCDP_MODELS_QUEUEING_QUEUE_BENCHMARK_H_

#include "absl/status/statusor.h"
#include "models/common/random.h"
#include "models/queueing/queueing.pb.h"

namespace wcdp {

// The queue that `definition` describes in queueing.proto.
absl::StatusOr<MulticlassQueue> MakeQueueBenchmark(
    const QueueBenchmark& definition, const RandomStream& stream);

}  // namespace wcdp

#endif  // WCDP_MODELS_QUEUEING_QUEUE_BENCHMARK_H_
