#ifndef WCDP_EXPERIMENTS_RUN_RECORD_H_
#define WCDP_EXPERIMENTS_RUN_RECORD_H_

#include "absl/types/span.h"
#include "experiments/result.pb.h"
#include "experiments/run/plan.h"

namespace wcdp {

// A table says how it was made. An experiment with its seed, a row's model and
// stream, and each line's settings, gives that row's numbers again.

void RecordCase(const PlannedCase& planned, Row* row);

// `mean` is the mean of the method's `instances`.
void RecordMethod(const PlannedCase& planned, const MethodRequest& method,
                  absl::Span<const Estimate* const> instances, Estimate* mean);

// Copies those of a planned instance. If a clock or an interrupt ended them,
// the row's settings get their number.
void RecordRounds(const Row& instance, Row* row);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RUN_RECORD_H_
