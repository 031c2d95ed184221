#ifndef WCDP_SOLVERS_NETWORK_ROW_SALES_H_
#define WCDP_SOLVERS_NETWORK_ROW_SALES_H_

#include <vector>

#include "absl/status/statusor.h"
#include "models/network/network_model.h"
#include "solvers/common/row_policy.h"
#include "solvers/network/fare_splits.h"
#include "solvers/network/requests.h"

namespace wcdp {

// A caller's policy's Revenue::controlled, on `count` scenarios from `first`
// on. Fails if it accepts an itinerary that has no seat left.
absl::StatusOr<std::vector<double>> SellInRows(const NetworkModel& model,
                                               RowPolicy& policy,
                                               const LegValues& control,
                                               const RequestSampler& requests,
                                               int first, int count);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_NETWORK_ROW_SALES_H_
