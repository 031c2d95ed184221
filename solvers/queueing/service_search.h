#ifndef WCDP_SOLVERS_QUEUEING_SERVICE_SEARCH_H_
#define WCDP_SOLVERS_QUEUEING_SERVICE_SEARCH_H_

#include "solvers/queueing/grouped_values.h"
#include "solvers/queueing/queue_events.h"

namespace wcdp {

struct SearchedBound {
  double value;
  // Whether it is the inner problem's optimum, and not only below that.
  bool exact;
};

// An information relaxation in which all events are known, and every class
// follows the actions. This is its value on one scenario.
//
// An action's residual is the greedy action's plus a *regret*. With the usual
// penalty, one who knows in which period a service can end pays a single
// period's regret for choosing who leaves, and so steers the queue almost for
// free. Call a period an *opening* if the fastest service would end in it.
// Whether it is one does not depend on the past, so charging regret / (the
// chance of an opening) in the openings alone keeps every real policy's mean,
// and makes steering dear.
//
// The inner problem is then a shortest path over the openings. No step costs
// less than 0, so Dijkstra's method may stop after `most_nodes`, or when time
// is up, and still give a lower bound. It leaves out idling, which never pays,
// since a longer queue never costs less.
SearchedBound SearchServices(const GroupedValues& values,
                             const QueueEvents& events, int most_nodes);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_QUEUEING_SERVICE_SEARCH_H_
