#ifndef WCDP_SOLVERS_FINITE_POLICIES_RANKED_POLICY_H_
#define WCDP_SOLVERS_FINITE_POLICIES_RANKED_POLICY_H_

#include <memory>
#include <optional>
#include <vector>

#include "solvers/finite/core/count_policy.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/knapsack/ranking.h"
#include "solvers/finite/policies/score_policy.h"

namespace wcdp {

// A ScorePolicy on counts, for a model that IsRankable. Each class has its
// first project's scores, and a tie goes to the earlier cell.
class RankedPolicy : public CountPolicy {
 public:
  RankedPolicy(Classes classes, const ActionTables& scores);

  Counter StartCounting() const override;
  std::optional<int> stationary_from() const override {
    return classes().model().LastPeriod(bids_.size());
  }
  const ActionTables* scores() const override { return &ranks_; }
  // The same policy copy by copy, as it is saved. Its scores have no ties.
  std::shared_ptr<const ScorePolicy> ByCopy(const Knapsack& knapsack) const {
    return std::make_shared<ScorePolicy>(classes().model(), knapsack, ranks_,
                                         Multipliers(1, {0.0}), /*scale=*/1);
  }

 private:
  struct Bidder {
    int cell;
    int first_move;
  };

  absl::Status Award(Node node, absl::Span<const int> counts,
                     absl::Span<int> taken) const;

  // By cell.
  ByNode<std::vector<Bid>> bids_;
  // From the highest bid down.
  ByNode<std::vector<Bidder>> order_;
  ActionTables ranks_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_RANKED_POLICY_H_
