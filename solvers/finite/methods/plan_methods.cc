#include "solvers/finite/methods/plan_methods.h"

#include <utility>

#include "models/common/status_macros.h"
#include "solvers/finite/core/bandit.h"
#include "solvers/finite/methods/policy_methods.h"
#include "solvers/finite/policies/fluid/plan_follower.h"
#include "solvers/finite/policies/indices/whittle.h"

namespace wcdp {
namespace {

absl::StatusOr<BanditPlan> FindPlan(FiniteInstance& instance,
                                    const FiniteOptions& options) {
  WCDP_RETURN_IF_ERROR(
      BanditActionsOf(instance.model(), 0, kFirstNode).status());
  WCDP_ASSIGN_OR_RETURN(
      const auto* relaxed,
      instance.Relax({.varying_periods = options.lagrangian.varying_periods,
                      .solver = LagrangianOptions::Solver::kOneLp},
                     options.work_limit()));
  if (!relaxed->lagrangian->occupancies)
    return absl::FailedPreconditionError(
        "needs the Lagrangian bound's LP, which was not solved; use "
        "greedy_policy");
  return BanditPlan{*relaxed->lagrangian->occupancies,
                    relaxed->penalty.residuals, relaxed->penalty.multipliers};
}

FiniteResult FollowPlan(FiniteInstance& instance, const FiniteOptions& options,
                        absl::StatusOr<BanditPlan> plan, PlanRule rule) {
  WCDP_RETURN_IF_ERROR(plan.status());
  WCDP_ASSIGN_OR_RETURN(
      auto policy, MakePlanFollower(instance.classes(), instance.knapsack(),
                                    *std::move(plan), rule));
  return EvaluateRandom(instance, options, std::move(policy));
}

}  // namespace

FiniteResult RunFluidPolicy(FiniteInstance& instance,
                            const FiniteOptions& options) {
  return FollowPlan(instance, options, FindPlan(instance, options),
                    PlanRule::kLottery);
}

FiniteResult RunLagrangianIndex(FiniteInstance& instance,
                                const FiniteOptions& options) {
  return FollowPlan(instance, options, FindPlan(instance, options),
                    PlanRule::kIndex);
}

FiniteResult RunFluidBalance(FiniteInstance& instance,
                             const FiniteOptions& options) {
  WCDP_ASSIGN_OR_RETURN(BanditPlan plan, FindPlan(instance, options));
  // Its authors rank by Whittle's index, which not every bandit has.
  if (const Model& model = instance.model();
      !model.horizon() && WhittleWork(model) <= options.work_limit()) {
    if (absl::StatusOr<ActionTables> indices = WhittleScores(model);
        indices.ok())
      plan = {std::move(plan.occupancies), *std::move(indices),
              Multipliers(1, {0.0})};
  }
  return FollowPlan(instance, options, std::move(plan), PlanRule::kBalance);
}

FiniteResult RunRandomPolicy(FiniteInstance& instance,
                             const FiniteOptions& options) {
  return FollowPlan(instance, options, BanditPlan(), PlanRule::kBlind);
}

}  // namespace wcdp
