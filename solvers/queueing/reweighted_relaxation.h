#ifndef WCDP_SOLVERS_QUEUEING_REWEIGHTED_RELAXATION_H_
#define WCDP_SOLVERS_QUEUEING_REWEIGHTED_RELAXATION_H_

#include "solvers/queueing/grouped_values.h"
#include "solvers/queueing/queue_events.h"

namespace wcdp {

// Brown and Haugh's (2017) relaxations in which the events are those of the
// greedy policy's own path, and all are known. An action then changes only
// their likelihood ratio. An event off that path counts for no residual, which
// is a lower bound since none is negative. This is the bound of their Table 3,
// on one scenario.
//
// With `control_first_group` it is that of their Table 4. The first group's
// events then stay unknown, and its state follows the actions.
double ReweightedBound(const GroupedValues& values, const QueueEvents& events,
                       bool control_first_group);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_QUEUEING_REWEIGHTED_RELAXATION_H_
