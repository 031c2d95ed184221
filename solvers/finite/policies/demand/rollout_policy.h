#ifndef WCDP_SOLVERS_FINITE_POLICIES_DEMAND_ROLLOUT_POLICY_H_
#define WCDP_SOLVERS_FINITE_POLICIES_DEMAND_ROLLOUT_POLICY_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "solvers/finite/core/policy.h"
#include "solvers/finite/policies/demand/demand_policy.h"

namespace wcdp {

// Weighs the demand policy's choice against a few near it, by what that policy
// could then do in the next period. The demand value is smooth, and so cannot
// see which usages will fit together there; that period's knapsack can.
//
// It tries the same draws of the next period in every decision, so its choice
// depends on the node and the states alone.
class RolloutPolicy : public MarkovPolicy {
 public:
  // Saved policies depend on these: the changes of one copy's action that are
  // tried, the best of those that go on to the draws, and the draws.
  static constexpr int kChanges = 64;
  static constexpr int kFinalists = 4;
  static constexpr int kDraws = 64;

  // The value of `base` must have its offsets.
  RolloutPolicy(const Knapsack& knapsack,
                std::shared_ptr<const DemandPolicy> base);

  // Of one decision, roughly.
  static double MostWork(const Knapsack& knapsack);

  const DemandValue& value() const { return base_->value(); }

  absl::Status Choose(Node node, absl::Span<const int> states,
                      absl::Span<int> actions) const override;
  std::optional<int> stationary_from() const override {
    return base_->stationary_from();
  }
  const ActionTables* scores() const override { return base_->scores(); }

 private:
  using JointAction = std::vector<int>;

  // Each forces one copy off its `chosen` action, and lets the others adapt.
  absl::StatusOr<std::vector<JointAction>> Alternatives(
      Node place, absl::Span<const int> states,
      const JointAction& chosen) const;
  // The mean over the draws of what the next period's best action is worth
  // beyond the value of its states.
  absl::StatusOr<double> Correction(Node place,
                                    const JointAction& actions) const;
  // Of one copy, or with the number of copies of the signal.
  double Draw(int copy, int draw) const {
    return (strata_[static_cast<size_t>(copy) * kDraws + draw] + 0.5) / kDraws;
  }

  const Model& model_;
  const Knapsack& knapsack_;
  std::shared_ptr<const DemandPolicy> base_;
  // A Latin hypercube: each copy has every stratum once.
  std::vector<uint8_t> strata_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_DEMAND_ROLLOUT_POLICY_H_
