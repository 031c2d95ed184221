#ifndef WCDP_SOLVERS_QUEUEING_GROUPING_H_
#define WCDP_SOLVERS_QUEUEING_GROUPING_H_

#include "absl/status/statusor.h"
#include "models/common/random.h"
#include "models/queueing/queue_model.h"
#include "solvers/queueing/grouped_values.h"

namespace wcdp {

// Each class on its own: with the period's cost as its value, and at the best
// price.
GroupedValues UnpricedClasses(const QueueModel& model);
absl::StatusOr<GroupedValues> PriceSingleClasses(const QueueModel& model);

// Brown and Haugh's groups: in the order of how often the greedy policy of
// `earlier` serves each class, on `trial` scenarios. The sizes are those of
// GroupedValues, and the price is the best.
absl::StatusOr<GroupedValues> GroupByService(const GroupedValues& earlier,
                                             int first_size, int size,
                                             const RandomStream& trial);

// Does that again and again from `singles`, with one more class in the first
// group each time, until the next round would pass `work` or the time is up.
// The policy of single classes often serves the wrong ones, so each round also
// corrects the order. The other groups are seldom served, and have a class
// less. Returns the best bound's values.
absl::StatusOr<GroupedValues> Regroup(const GroupedValues& singles, double work,
                                      const RandomStream& trial);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_QUEUEING_GROUPING_H_
