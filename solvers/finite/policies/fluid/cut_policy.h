#ifndef WCDP_SOLVERS_FINITE_POLICIES_FLUID_CUT_POLICY_H_
#define WCDP_SOLVERS_FINITE_POLICIES_FLUID_CUT_POLICY_H_

#include <memory>
#include <utility>

#include "solvers/finite/core/classes.h"
#include "solvers/finite/core/policy.h"
#include "solvers/finite/knapsack/knapsack.h"
#include "solvers/finite/lagrangian/dynamic/value_cuts.h"
#include "solvers/finite/simulation/evaluate.h"

namespace wcdp {

// Prices the future afresh in each period. PlanByCuts, at the present counts
// and balances, gives a separable later value. The policy takes the feasible
// joint action that is best by that value, with what it leaves at its worth
// then.
class CutPolicy : public MarkovPolicy {
 public:
  // The knapsack must outlive it.
  CutPolicy(Classes classes, const Knapsack& knapsack,
            std::shared_ptr<const ValueCuts> cuts)
      : classes_(std::move(classes)),
        knapsack_(knapsack),
        cuts_(std::move(cuts)) {}

  const ValueCuts& cuts() const { return *cuts_; }

  absl::Status Choose(Node node, absl::Span<const int> states,
                      absl::Span<int> actions) const override;

  // Its cuts as a control variate, which must not outlive it. A period's
  // residual values the next states by the cuts that are lowest at their mean.
  // Those are chosen before the copies move, so it adds no bias.
  ControlVariate Control() const;

 private:
  const Classes classes_;
  const Knapsack& knapsack_;
  const std::shared_ptr<const ValueCuts> cuts_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_FLUID_CUT_POLICY_H_
