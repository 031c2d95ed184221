#ifndef WCDP_SOLVERS_FINITE_MDP_POLICY_ITERATION_H_
#define WCDP_SOLVERS_FINITE_MDP_POLICY_ITERATION_H_

#include <cmath>
#include <vector>

#include "models/finite/model.h"
#include "solvers/finite/core/action_table.h"
#include "solvers/finite/mdp/discounted_chain.h"

namespace wcdp {

// The two steps of policy iteration, for a model of one copy under a discount.
// IterateValues takes them as its sweep and its leap.
class PolicyIteration {
 public:
  explicit PolicyIteration(const Model& model);

  // The Bellman operator: see JointSweep. It also makes the policy greedy.
  std::vector<double> Improve(const std::vector<double>& next,
                              double inflation);

  // Moves the last result of Improve towards the policy's value.
  void Evaluate(std::vector<double>* values);

  // The policy.
  ActionTable Table() const;

 private:
  // Given the mean of the values that follow it.
  double ValueOf(int action, double mean) const;
  // Lists the actions that may beat the policy's `values` in these states.
  // Those of the i-th run from ends[i] up to ends[i + 1]. Returns the
  // operations that it took.
  double ListCandidates(absl::Span<const int> states,
                        const std::vector<double>& values,
                        std::vector<int>* candidates, std::vector<int>* ends);
  // Once their ceilings are their values: takes the best, and raises `value` to
  // it.
  void Choose(int state, absl::Span<const int> candidates, double* value);

  const Model& model_;
  const Project& project_;
  const Stage& stage_;
  // By action.
  std::vector<bool> feasible_;
  // By action: with its state's `rise`, no less than its value in the last
  // sweep.
  std::vector<double> ceilings_;
  // By state: no less than the highest of those but the policy's own, and what
  // is yet to be added to them all.
  struct Rivals {
    double ceiling = HUGE_VAL, rise = 0;
  };
  std::vector<Rivals> rivals_;
  // What that sweep was given.
  std::vector<double> last_;
  double inflation_ = 0;
  // By state; -1 where the constraints cannot always be met.
  std::vector<int> policy_;
  int changed_ = 0;
  DiscountedChain chain_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_MDP_POLICY_ITERATION_H_
