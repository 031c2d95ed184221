#ifndef WCDP_SOLVERS_FINITE_POLICIES_DEMAND_DEMAND_POLICY_H_
#define WCDP_SOLVERS_FINITE_POLICIES_DEMAND_DEMAND_POLICY_H_

#include <memory>
#include <optional>
#include <vector>

#include "absl/status/status.h"
#include "absl/types/span.h"
#include "solvers/finite/core/policy.h"
#include "solvers/finite/knapsack/knapsack.h"
#include "solvers/finite/policies/demand/demand_value.h"

namespace wcdp {

// Takes the feasible joint action of greatest reward plus next value, with the
// next period's demand at its forecast.
//
// Over an infinite horizon it never asks for the period. Each of the value's
// periods describes the joint states near its centre, so it goes by the one
// whose centre is nearest. Their loads must then be the same.
class DemandPolicy : public MarkovPolicy {
 public:
  // The forecast moves no score by more than this.
  static constexpr double kMostShift = 1e5;

  // See scores() for `ranks`.
  DemandPolicy(const Model& model, const Knapsack& knapsack,
               std::shared_ptr<const DemandValue> value,
               std::optional<ActionTables> ranks = std::nullopt);

  const DemandValue& value() const { return *value_; }

  // The node of the value that it goes by.
  Node PlaceOf(Node node, absl::Span<const int> states) const;

  // A period's knapsack. The options point into the scores.
  struct Choices {
    std::vector<ChoiceSet> options;
    std::vector<double> scores;
  };
  void Score(Node place, absl::Span<const int> states, Choices* choices) const;

  // FailedPrecondition if no joint action is feasible.
  absl::Status Choose(Node node, absl::Span<const int> states,
                      absl::Span<int> actions) const override;
  std::optional<int> stationary_from() const override {
    return model_.horizon().value_or(0);
  }
  // The value's own scores do not tell which actions it never takes.
  const ActionTables* scores() const override {
    return ranks_ ? &*ranks_ : nullptr;
  }

 private:
  int NearestPeriod(int signal, absl::Span<const int> states) const;

  const Model& model_;
  const Knapsack& knapsack_;
  std::shared_ptr<const DemandValue> value_;
  std::optional<ActionTables> ranks_;
  // By period: what its squared distance gains for the period's small weight.
  std::vector<double> handicaps_;
  // Where each copy's actions start in a list of all of them, and its end.
  std::vector<int> first_action_ = {0};
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_DEMAND_DEMAND_POLICY_H_
