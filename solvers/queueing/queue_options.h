#ifndef WCDP_SOLVERS_QUEUEING_QUEUE_OPTIONS_H_
#define WCDP_SOLVERS_QUEUEING_QUEUE_OPTIONS_H_

#include "solvers/common/read_settings.h"
#include "solvers/common/settings.pb.h"

namespace wcdp {

// The settings, as the algorithms for queues take them.
struct QueueOptions {
  static QueueOptions From(const Settings& settings) {
    return {.group_size = settings.group_size(),
            .effort = Effort(settings),
            .tail_weight = settings.tail_weight(),
            .iterations = settings.iterations(),
            .patience = settings.patience(),
            .sample = ReadSampleOptions(settings),
            .work_limit = settings.work_limit()};
  }

  int group_size;
  double effort;
  double tail_weight;
  // For information_practical.
  int iterations;
  int patience;

  SampleOptions sample;
  double work_limit;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_QUEUEING_QUEUE_OPTIONS_H_
