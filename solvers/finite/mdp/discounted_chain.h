#ifndef WCDP_SOLVERS_FINITE_MDP_DISCOUNTED_CHAIN_H_
#define WCDP_SOLVERS_FINITE_MDP_DISCOUNTED_CHAIN_H_

#include <optional>
#include <vector>

#include "absl/types/span.h"
#include "models/finite/model.h"
#include "solvers/finite/mdp/bellman.h"
#include "solvers/finite/mdp/eliminated_chain.h"

namespace wcdp {

// The chain of a policy under a discount: state x takes the action policy[x] of
// the project's last stage, and P holds those rows. The policy may change
// between calls. All arguments must outlive the chain.
class DiscountedChain {
 public:
  DiscountedChain(const Model& model, const Project& project,
                  const std::vector<int>& policy)
      : project_(project),
        stage_(project.stages.back()),
        policy_(policy),
        discount_(model.discount()),
        scale_(model.reward_scale()) {}

  // Solves v = reward + discount P v. Each value is accurate relative to its
  // own size or to an ordinary reward, however large the others are.
  std::vector<double> Values(absl::Span<const double> reward) {
    return SolveAndRefine(policy_, reward);
  }
  // Solves y = start + discount P' y.
  std::vector<double> Visits(absl::Span<const double> start) {
    return Solve(policy_, start, /*transpose=*/true);
  }

  // The mean of `values` after the policy's action in this state, which must
  // have one.
  double Expect(int state, const std::vector<double>& values) const {
    return packed_.actions.empty() || packed_.actions[state] != policy_[state]
               ? ExpectQuickly(stage_, policy_[state], values)
               : packed_.Expect(state, values.data());
  }

  // Moves `values`, which a step of policy iteration made of `before`, towards
  // the policy's. It takes the cheapest of iteration, elimination and Values,
  // and may stop once it has cut their error to this `share`. A state whose
  // action is -1 keeps its value, and no other may lead to it.
  void Approach(const std::vector<double>& reward,
                absl::Span<const double> before, double share,
                std::vector<double>* values);

 private:
  std::vector<double> Solve(absl::Span<const int> actions,
                            absl::Span<const double> right_side,
                            bool transpose);
  // Makes `factors_` those of these actions, unless that takes more work.
  bool Factor(absl::Span<const int> actions, double most_work);
  std::vector<double> SolveAndRefine(absl::Span<const int> actions,
                                     absl::Span<const double> reward);
  // Steps of the policy's own operator, for as long as they converge fast.
  // Returns the operations that it would take them to finish; 0 if they have.
  double Iterate(const std::vector<double>& reward,
                 absl::Span<const double> earlier, double share,
                 std::vector<double>* values);
  // Returns the mean chance of moving to no earlier state.
  double PackRows();

  const Project& project_;
  const Stage& stage_;
  const std::vector<int>& policy_;
  const double discount_;
  const double scale_;
  // A policy's rows by state. Short ones are read faster if they lie together.
  struct PackedRows {
    double Expect(int state, const double* values) const {
      double mean = 0;
      for (int k = first[state]; k < first[state + 1]; ++k)
        mean += chances[k] * values[states[k]];
      return mean;
    }

    std::vector<int> actions, first, states;
    std::vector<double> chances;
    // Of moving to no earlier state, summed over all.
    double onward = 0;
  };
  PackedRows packed_;
  // What Iterate last returned.
  double steps_work_ = 0;
  // Whether elimination has given up on an earlier policy.
  bool fills_in_ = false;
  // Those of the last policy that was eliminated, and that policy.
  std::optional<EliminatedChain> factors_;
  std::vector<int> factored_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_MDP_DISCOUNTED_CHAIN_H_
