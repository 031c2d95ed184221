#ifndef WCDP_SOLVERS_FINITE_POLICIES_RANKED_POLICY_H_
#define WCDP_SOLVERS_FINITE_POLICIES_RANKED_POLICY_H_

#include <optional>
#include <vector>

#include "solvers/finite/core/count_policy.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/knapsack/ranking.h"

namespace wcdp {

// A ScorePolicy on counts, for a model that IsRankable. Each class has its
// first project's scores, and a tie goes to the earlier cell.
class RankedPolicy : public CountPolicy {
 public:
  RankedPolicy(Classes classes, const ActionTables& scores);

  Counter StartCounting() const override;
  std::optional<int> stationary_from() const override {
    return bids_.size() - 1;
  }
  // They have no ties, and a ScorePolicy with them is this policy.
  const ActionTables* scores() const override { return &ranks_; }

 private:
  struct Bidder {
    int cell;
    int first_move;
  };

  absl::Status Award(int period, absl::Span<const int> counts,
                     absl::Span<int> taken) const;

  // By cell.
  ByPeriod<std::vector<Bid>> bids_;
  // From the highest bid down.
  ByPeriod<std::vector<Bidder>> order_;
  ActionTables ranks_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_RANKED_POLICY_H_
