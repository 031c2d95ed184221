#ifndef WCDP_SOLVERS_FINITE_POLICIES_POLICY_H_
#define WCDP_SOLVERS_FINITE_POLICIES_POLICY_H_

#include <utility>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/knapsack/knapsack.h"
#include "solvers/finite/policies/scenario.h"
#include "solvers/finite/separable_value.h"

namespace wcdp {

class Policy {
 public:
  virtual ~Policy() = default;

  // Gives each unit an action, by its number in the project. Thread-safe.
  virtual absl::Status Choose(int period, absl::Span<const int> states,
                              absl::Span<int> actions) const = 0;
};

// Takes the feasible joint action with the greatest total score. With a
// penalty's residuals for scores it is that penalty's greedy policy.
class ScorePolicy : public Policy {
 public:
  ScorePolicy(const Model& model, const Knapsack& knapsack,
              ProjectTables scores, Multipliers prices)
      : model_(model),
        knapsack_(knapsack),
        scores_(std::move(scores)),
        prices_(std::move(prices)) {}

  // FailedPrecondition if no joint action is feasible.
  absl::Status Choose(int period, absl::Span<const int> states,
                      absl::Span<int> actions) const override;

 private:
  const Model& model_;
  const Knapsack& knapsack_;
  ProjectTables scores_;
  Multipliers prices_;
};

// The myopic policy's scores: the rewards.
ProjectTables RewardScores(const Model& model);

// The weighted sum of the penalty's residuals along the policy's path. Added to
// H(x_0), it is an unbiased sample of the policy's value [10]. Fails if the
// policy ever breaks a constraint.
absl::StatusOr<double> Simulate(const Model& model, const Policy& policy,
                                const Penalty& penalty,
                                const Scenario& scenario);

// The same for the residual of any value function.
absl::StatusOr<double> Simulate(
    const Model& model, const Policy& policy,
    absl::FunctionRef<double(int period, absl::Span<const int> states,
                             absl::Span<const int> actions)>
        residual,
    const Scenario& scenario);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_POLICY_H_
