#ifndef WCDP_EXPERIMENTS_SUMMARY_CONSISTENCY_H_
#define WCDP_EXPERIMENTS_SUMMARY_CONSISTENCY_H_

#include "experiments/result.pb.h"
#include "solvers/bracket.h"

namespace wcdp {

Estimate::Kind KindOf(Side side);

// Adds the warnings of FindContradictions, for the row's means.
void WarnOfContradictions(double scale, Row* row);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_SUMMARY_CONSISTENCY_H_
