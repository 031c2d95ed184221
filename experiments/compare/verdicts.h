#ifndef WCDP_EXPERIMENTS_COMPARE_VERDICTS_H_
#define WCDP_EXPERIMENTS_COMPARE_VERDICTS_H_

#include "experiments/compare/published_table.h"
#include "experiments/experiment.pb.h"
#include "experiments/result.pb.h"

namespace wcdp {

// One level for every cell of every table.
inline constexpr double kVerdictConfidence = 0.99;

// Compares each of the row's numbers that was published. The tolerance is
//   printed precision + critical value * standard deviation of the difference.
// On the same instances that deviation combines our standard error with the
// printed one. On lost instances the printed value is one more draw from our
// ensemble, so ours is the spread between n instances times sqrt(1 + 1/n), with
// Student's t for n - 1 degrees of freedom.
void Judge(const Published& published, const PublishedTable& table, Row* row);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_COMPARE_VERDICTS_H_
