#ifndef WCDP_EXPERIMENTS_SUMMARY_CONSISTENCY_H_
#define WCDP_EXPERIMENTS_SUMMARY_CONSISTENCY_H_

#include "experiments/result.pb.h"

namespace wcdp {

// Adds a warning for each lower or exact line that lies above an upper or exact
// one, by more than twice the reach of their 95% intervals and by more than
// rounding. `scale` is the size of an ordinary reward.
void WarnOfContradictions(double scale, Row* row);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_SUMMARY_CONSISTENCY_H_
