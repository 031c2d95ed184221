#ifndef WCDP_EXPERIMENTS_RANKING_RANKING_TABLES_H_
#define WCDP_EXPERIMENTS_RANKING_RANKING_TABLES_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "experiments/ranking/ranking.pb.h"
#include "experiments/render/sheet.h"

namespace wcdp {

// The policies that tables and plots by instance show: the ranked ones and the
// entrants, in their order.
std::vector<std::string> ShownPolicies(const Ranking& ranking);

// Null if the policy has none there.
const Ranking::Result* FindResult(const Ranking::Instance& instance,
                                  const std::string& policy);

// A line for each policy.
Sheet RankingSheet(const Ranking& ranking);
// A line for each instance, with a column of gaps for each policy that is
// shown.
Sheet GapSheet(const Ranking& ranking);

// The first, or with `by_instance` the second: as text, markdown or html, or as
// latex in a float with a caption. The formats csv, json and textproto have all
// numbers, in full precision.
absl::StatusOr<std::string> RenderRanking(const Ranking& ranking,
                                          const std::string& format,
                                          bool by_instance);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RANKING_RANKING_TABLES_H_
