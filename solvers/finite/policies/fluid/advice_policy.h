#ifndef WCDP_SOLVERS_FINITE_POLICIES_FLUID_ADVICE_POLICY_H_
#define WCDP_SOLVERS_FINITE_POLICIES_FLUID_ADVICE_POLICY_H_

#include <memory>

#include "solvers/finite/core/classes.h"
#include "solvers/finite/core/policy.h"
#include "solvers/finite/knapsack/knapsack.h"
#include "solvers/finite/lagrangian/average_lagrangian.h"

namespace wcdp {

// Each copy *wishes* an action, drawn with the frequencies of the Lagrangian
// bound's solution, or evenly in a state that this never visits. As many wishes
// are granted as the budgets allow, in order of priority.
struct AdviceRule {
  enum class Priority {
    // Those in their twin's state, and at random within each kind.
    kInStep,
    kFirstCopies,
    kLastCopies,
    kAtRandom,
  };
  enum class Twin {
    // A copy wishes by its own state: the ID policy of Hong, Xie, Chen and
    // Wang.
    kNone,
    // It wishes by the state of a twin, whose wishes are all granted: their
    // Follow the Virtual Advice. The two move together while they agree.
    kFromFrequencies,
    kFromOwnState,
  };

  Priority priority;
  Twin twin;
};

// The arguments must outlive it.
std::unique_ptr<Policy> MakeAdvicePolicy(const Classes& classes,
                                         const Knapsack& knapsack,
                                         const AverageLagrangian& relaxed,
                                         AdviceRule rule);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_FLUID_ADVICE_POLICY_H_
