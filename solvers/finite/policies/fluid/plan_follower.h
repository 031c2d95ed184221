#ifndef WCDP_SOLVERS_FINITE_POLICIES_FLUID_PLAN_FOLLOWER_H_
#define WCDP_SOLVERS_FINITE_POLICIES_FLUID_PLAN_FOLLOWER_H_

#include <memory>

#include "absl/status/statusor.h"
#include "solvers/finite/core/classes.h"
#include "solvers/finite/core/policy.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/knapsack/knapsack.h"

namespace wcdp {

// Rules for bandits that keep to one solution of the Lagrangian bound's LP, the
// *plan*. A state's *share* is the part of its copies that the plan pulls.
enum class PlanRule {
  // Each copy asks for a pull with that chance, and lots decide whom the budget
  // serves.
  kLottery,
  // Brown and Smith's: copies go by what a pull gains at the LP's prices. Where
  // that is nothing, they ask with that chance.
  kIndex,
  // Zhang and Frazier's: a state gets the plan's pulls, give or take as many as
  // its count has strayed from the plan's. Within that, copies go by `gains`.
  kBalance,
  // It takes no notice of the plan: lots alone decide whom the budget serves.
  kBlind,
};

struct BanditPlan {
  // See Lagrangian. Not needed by kBlind.
  ActionTables occupancies;
  // A pull gains its own of these, less that of resting, and less its usage at
  // the prices.
  ActionTables gains;
  Multipliers prices;
};

// The first two arguments must outlive it. FailedPrecondition unless the model
// is a bandit.
absl::StatusOr<std::unique_ptr<Policy>> MakePlanFollower(
    const Classes& classes, const Knapsack& knapsack, BanditPlan plan,
    PlanRule rule);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_FLUID_PLAN_FOLLOWER_H_
