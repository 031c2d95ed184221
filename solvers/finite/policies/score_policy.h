#ifndef WCDP_SOLVERS_FINITE_POLICIES_SCORE_POLICY_H_
#define WCDP_SOLVERS_FINITE_POLICIES_SCORE_POLICY_H_

#include <optional>
#include <utility>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/core/policy.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/knapsack/knapsack.h"
#include "solvers/finite/knapsack/ranking.h"

namespace wcdp {

// Takes the feasible joint action with the greatest total score. With a
// penalty's residuals for scores it is that penalty's greedy policy.
class ScorePolicy : public MarkovPolicy {
 public:
  ScorePolicy(const Model& model, const Knapsack& knapsack, ActionTables scores,
              Multipliers prices)
      : ScorePolicy(model, knapsack, std::move(scores), std::move(prices),
                    model.reward_scale()) {}
  // For scores and prices whose ordinary size is `scale`.
  ScorePolicy(const Model& model, const Knapsack& knapsack, ActionTables scores,
              Multipliers prices, double scale);

  // These and the scores have an ordinary size of 1.
  const Multipliers& prices() const { return prices_; }

  // FailedPrecondition if no joint action is feasible.
  absl::Status Choose(Node node, absl::Span<const int> states,
                      absl::Span<int> actions) const override;
  std::optional<int> stationary_from() const override {
    return stationary_from_;
  }
  const ActionTables* scores() const override { return &scores_; }

 private:
  absl::StatusOr<bool> Solve(Node node, absl::Span<const int> states,
                             absl::Span<int> actions) const;

  const Model& model_;
  const Knapsack& knapsack_;
  // Where the knapsack is rankable, the bids stand in for the scores.
  std::optional<Bids> bids_;
  // In units of the reward scale, and snapped, so that the units of reward
  // cannot decide a tie.
  ActionTables scores_;
  Multipliers prices_;
  int stationary_from_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_SCORE_POLICY_H_
