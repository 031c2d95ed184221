#ifndef WCDP_EXPERIMENTS_RANKING_RANK_H_
#define WCDP_EXPERIMENTS_RANKING_RANK_H_

#include <string>

#include "absl/status/statusor.h"
#include "experiments/ranking/ranking.pb.h"
#include "experiments/result.pb.h"

namespace wcdp {

// Whether its rows have scores.
bool IsSuite(const ResultTable& table);

// Ranks the policies of a suite's rows, which are called `set`.
//
// The instances are those that not all entrants declined. A policy is ranked if
// it has a result on each. Its score is the geometric mean of 1 + gap, less 1,
// with the gap in percent: so neither one disaster nor the noise in a gap near
// 0 decides a rank. The errors are to first order.
absl::StatusOr<Ranking> Rank(const ResultTable& table, const std::string& set);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RANKING_RANK_H_
