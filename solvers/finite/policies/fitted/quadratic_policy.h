#ifndef WCDP_SOLVERS_FINITE_POLICIES_FITTED_QUADRATIC_POLICY_H_
#define WCDP_SOLVERS_FINITE_POLICIES_FITTED_QUADRATIC_POLICY_H_

#include <optional>
#include <vector>

#include "absl/status/status.h"
#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/core/policy.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/knapsack/knapsack.h"

namespace wcdp {

// A score for joint actions in which the copies interact. Each action has a
// score and a *load* on each of a few factors. The total is the sum of the
// scores, plus for each factor and each ordered pair of different copies, the
// factor's weight times their two loads.
struct QuadraticScores {
  static constexpr int kMostFactors = 8;

  int factors() const { return static_cast<int>(weights[kFirstNode].size()); }
  const double* Loads(int project, Node node, int action) const {
    return loads.Row(project, node).data() + action * factors();
  }

  double Total(const Model& model, Node node,
               absl::Span<const int> actions) const;

  // By project.
  ActionTables scores;
  // The same, with each action's factors side by side.
  FlatTables<double> loads;
  ByNode<std::vector<double>> weights;
};

// Seeks the feasible joint action of greatest total. That is a quadratic
// knapsack, so it solves the ordinary one a few times, each with the copies'
// rivals held at the answer before, and takes the best answer.
class QuadraticPolicy : public MarkovPolicy {
 public:
  // Scores and prices must have an ordinary size of 1. See scores() for
  // `ranks`.
  QuadraticPolicy(const Model& model, const Knapsack& knapsack,
                  QuadraticScores rule, Multipliers prices,
                  std::optional<ActionTables> ranks = std::nullopt);

  const QuadraticScores& rule() const { return rule_; }
  const Multipliers& prices() const { return prices_; }

  // FailedPrecondition if no joint action is feasible.
  absl::Status Choose(Node node, absl::Span<const int> states,
                      absl::Span<int> actions) const override;
  std::optional<int> stationary_from() const override {
    return stationary_from_;
  }
  // The rule's own scores do not tell which actions it never takes.
  const ActionTables* scores() const override {
    return ranks_ ? &*ranks_ : nullptr;
  }

 private:
  // Sets each option's score to what it adds, with the rivals at `actions`.
  void Linearize(Node node, absl::Span<const int> actions,
                 std::vector<double>* scores,
                 absl::Span<ChoiceSet> options) const;

  const Model& model_;
  const Knapsack& knapsack_;
  QuadraticScores rule_;
  Multipliers prices_;
  std::optional<ActionTables> ranks_;
  // Where each copy's actions start in a list of all of them, and its end.
  std::vector<int> first_action_ = {0};
  int stationary_from_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_FITTED_QUADRATIC_POLICY_H_
