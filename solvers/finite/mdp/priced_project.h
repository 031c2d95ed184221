#ifndef WCDP_SOLVERS_FINITE_MDP_PRICED_PROJECT_H_
#define WCDP_SOLVERS_FINITE_MDP_PRICED_PROJECT_H_

#include <memory>
#include <vector>

#include "models/finite/model.h"
#include "solvers/finite/core/separable_value.h"

namespace wcdp {

class DiscountedChain;

// The distribution of states whose mean bound is minimised.
enum class Weights { kInitialState, kUniform };

// One project on its own, with rewards R - multipliers . usage: [7] of Ye, Zhu
// and Zhou. Backward induction covers the periods with their own multipliers,
// and policy iteration the stationary rest of an infinite horizon. A signal
// must be folded in.
class PricedProject {
 public:
  PricedProject(const Model& model, const Project& project);
  PricedProject(PricedProject&&) noexcept;
  ~PricedProject();

  // Starts from the last call's policy, which must have as many stages. The
  // values never fall short of their own Bellman update, so rounding cannot
  // invalidate a bound. Returns whether the policy changed.
  bool Solve(const Multipliers& multipliers);

  const ByNode<std::vector<double>>& values() const { return values_; }
  // The action in each state.
  const ByNode<std::vector<int>>& policy() const { return policy_; }

  // The discounted number of visits to each state, for each stage of the
  // multipliers, when the policy starts from `weights`.
  ByNode<std::vector<double>> Visits(Weights weights) const;

 private:
  bool SolveStationary(absl::Span<const double> multipliers);

  const Model& model_;
  const Project& project_;
  ByNode<std::vector<double>> values_;
  ByNode<std::vector<int>> policy_;
  // Of the last stage of an infinite horizon.
  std::unique_ptr<DiscountedChain> chain_;
};

// The operations of one period of its backward induction.
double SweepWork(const Stage& stage);

std::vector<double> StartDistribution(const Project& project, Weights weights);

// For each of `stages` stages, the sum of discount^t over its periods; 1 under
// average reward.
std::vector<double> StageWeights(const Model& model, int stages);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_MDP_PRICED_PROJECT_H_
