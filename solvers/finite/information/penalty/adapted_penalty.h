#ifndef WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_ADAPTED_PENALTY_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_ADAPTED_PENALTY_H_

#include <memory>

#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "solvers/finite/core/policy.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/information/inner/by_state/inner_problem.h"
#include "solvers/finite/information/penalty/penalty.h"
#include "solvers/finite/knapsack/knapsack.h"
#include "solvers/finite/simulation/scenario.h"

namespace wcdp {

// A separable penalty charges for knowing a copy's own future, but not for
// knowing what its rivals will want. This one, made for one scenario, does.
//
// Follow `policy`. In period t + 1, let g(x) be the best joint residual when
// one copy is in state x and all others are where the policy took them. Each
// action of that copy in period t then gains
//   strength decay_t (E[g(next state)] - g(its next state in this scenario)).
// The copy's own draw in period t is independent of all that g depends on, the
// next signal included, so the term has mean 0 for any non-anticipative policy
// and the bound stays valid. The terms along the policy's own path are taken
// off again, which changes no mean and leaves Simulate's result for that policy
// as it was.
//
// Needs knapsack.can_complete(). The result is no supersolution.
absl::StatusOr<SeparablePenalty> AdaptPenalty(const Model& model,
                                              const SeparablePenalty& penalty,
                                              const Knapsack& knapsack,
                                              const MarkovPolicy& policy,
                                              const Scenario& scenario,
                                              double strength);

// The parts' penalty, adapted so on each scenario. At a strength of 0 it is
// that penalty itself, and needs nothing of the knapsack.
class AdaptedPenalty : public Penalty<InnerProblem> {
 public:
  AdaptedPenalty(const Decomposition& parts, const Knapsack& knapsack,
                 const MarkovPolicy& policy, double strength)
      : parts_(parts),
        knapsack_(knapsack),
        policy_(policy),
        strength_(strength) {}

  double start_value() const override { return parts_.penalty.start_value; }
  absl::StatusOr<std::unique_ptr<InnerProblem>> Pose(
      const Scenario& scenario) const override;

 private:
  const Decomposition& parts_;
  const Knapsack& knapsack_;
  const MarkovPolicy& policy_;
  const double strength_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_ADAPTED_PENALTY_H_
