#ifndef WCDP_EXPERIMENTS_COMPARE_LOSSES_H_
#define WCDP_EXPERIMENTS_COMPARE_LOSSES_H_

#include <string>
#include <vector>

#include "experiments/result.pb.h"

namespace wcdp {

// A sentence for each line that is worse in `after` by more than so many
// standard errors of the difference, and by more than rounding. A policy is
// worse if it earns less, a bound if it is looser, a gap between the two if it
// is wider, and an exact value if it moves at all. So is a line that a case has
// lost, or that is no longer a bound. Cases that only one table has do not
// count, unless the two share none.
std::vector<std::string> FindLosses(const ResultTable& before,
                                    const ResultTable& after, double errors);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_COMPARE_LOSSES_H_
