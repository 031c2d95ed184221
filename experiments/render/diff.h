#ifndef WCDP_EXPERIMENTS_RENDER_DIFF_H_
#define WCDP_EXPERIMENTS_RENDER_DIFF_H_

#include "experiments/render/sheet.h"
#include "experiments/result.pb.h"

namespace wcdp {

// The numbers that moved from `a` to `b` beyond the regression tolerance, and
// the cases and methods that only one has. A move is measured in the standard
// errors of two independent runs; runs that share a seed move less by chance.
Sheet Diff(const ResultTable& a, const ResultTable& b);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RENDER_DIFF_H_
