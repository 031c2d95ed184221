#include "models/queueing/queue_model.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_format.h"
#include "models/common/check_ranges.h"
#include "models/common/magnitudes.h"
#include "models/common/status_macros.h"

namespace wcdp {

absl::StatusOr<QueueModel> QueueModel::Create(const MulticlassQueue& queue) {
  WCDP_RETURN_IF_ERROR(CheckRanges(queue));
  if (!queue.has_discount() || !queue.has_buffer())
    return BadInput("a queue needs a discount and a buffer");
  if (queue.classes().empty() || queue.classes_size() > kMostClasses)
    return BadInput("there are ", queue.classes_size(),
                    " classes; there must be from 1 to ", kMostClasses);
  QueueModel model{.discount = queue.discount(), .buffer = queue.buffer()};
  std::vector<double> costs;
  for (const MulticlassQueue::CustomerClass& given : queue.classes()) {
    model.classes.push_back({given.arrival_rate(), given.service_rate(),
                             given.linear_cost(), given.quadratic_cost()});
    model.arrival_rate += given.arrival_rate();
    model.fastest_service =
        std::max(model.fastest_service, given.service_rate());
    costs.push_back(model.classes.back().Cost(1));
  }
  if (const double total = model.arrival_rate + model.fastest_service;
      total > 1 + 1e-12) {
    return BadInput(absl::StrFormat(
        "all arrival rates and the largest service rate sum to %.13g; they "
        "must sum to at most 1, since the events exclude each other",
        total));
  }
  model.typical_cost = Magnitudes::Of(std::move(costs)).typical;
  return model;
}

}  // namespace wcdp
