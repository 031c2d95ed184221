#ifndef WCDP_SOLVERS_FINITE_MDP_POLICY_ITERATION_H_
#define WCDP_SOLVERS_FINITE_MDP_POLICY_ITERATION_H_

#include <vector>

#include "models/finite/model.h"
#include "solvers/finite/core/action_table.h"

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
  // Steps of the policy's own operator, for as long as they converge fast.
  // Returns the operations that it would take them to finish; 0 if they have.
  double Iterate(const std::vector<double>& reward,
                 std::vector<double>* values);
  // Returns the mean chance of moving to no earlier state.
  double PackRows();

  const Model& model_;
  const Project& project_;
  const Stage& stage_;
  // By action.
  std::vector<bool> feasible_;
  // By action: no less than its value in the last sweep.
  std::vector<double> ceilings_;
  // What that sweep was given.
  std::vector<double> last_;
  double inflation_ = 0;
  // By state; -1 where the constraints cannot always be met.
  std::vector<int> policy_;
  int changed_ = 0;
  // The policy's rows by state. Short ones are read faster if they lie
  // together.
  Stage packed_;
  // What Iterate last returned.
  double steps_work_ = 0;
  // Whether elimination has given up on an earlier policy.
  bool fills_in_ = false;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_MDP_POLICY_ITERATION_H_
