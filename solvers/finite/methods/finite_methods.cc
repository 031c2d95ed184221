#include "solvers/finite/methods/finite_methods.h"

#include <string>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "models/common/status_macros.h"
#include "solvers/finite/methods/dynamic_fluid_methods.h"
#include "solvers/finite/methods/exact_methods.h"
#include "solvers/finite/methods/information_methods.h"
#include "solvers/finite/methods/lagrangian_methods.h"
#include "solvers/finite/methods/plan_methods.h"
#include "solvers/finite/methods/policy_methods.h"

namespace wcdp {
namespace {

// Of `work_target`, for the policy that matters most.
constexpr double kPolicyShare = 0.4;
// The same for the demand policy and the trained bound, so that they share a
// sample.
constexpr double kFittedShare = 0.3;

}  // namespace

template <>
const std::vector<Method<FiniteInstance>>& MethodsOf<FiniteInstance>() {
  using enum Criterion;
  const std::vector<Criterion> any = {kFinite, kDiscounted, kAverage};
  const std::vector<Criterion> total = {kFinite, kDiscounted};
  const std::vector<Criterion> infinite = {kDiscounted, kAverage};
  const std::vector<Criterion> finite = {kFinite};
  const std::vector<Criterion> average = {kAverage};
  const Features signal = {.signal = true};
  const Features both = {.signal = true, .carry_over = true};
  // clang-format off
  static const auto* const methods = new std::vector<Method<FiniteInstance>>{
      {{.name = "exact", .role = Role::kExact, .criteria = any,
        .description = "dynamic programming on the joint states",
        .automatic_work = 2e10,
        .takes = both}, RunExact},
      {{.name = "lagrangian", .role = Role::kBound, .criteria = any,
        .description = "budgets priced instead of enforced",
        .work_share = 0.25, .opens = true,
        .takes = both}, RunLagrangian},
      {{.name = "lagrangian_feedback", .role = Role::kBound, .criteria = any,
        .description = "the same, with prices that respond to the copies' luck",
        .work_share = kFittedShare, .takes_effort = true, .refines = true,
        .takes = signal}, RunLagrangianFeedback},
      {{.name = "alp", .role = Role::kBound, .criteria = total,
        .description = "the least separable bound",
        .automatic_work = 3e9, .run_aside = true}, RunAlp},
      {{.name = "dynamic_fluid", .role = Role::kBound, .criteria = finite,
        .description = "prices that follow the signal's path (Brown and Zhang)",
        .takes_effort = true, .refines = true,
        .builds_on = "dynamic_fluid_policy",
        .takes = both, .needs_signal = true}, RunDynamicFluid},
      {{.name = "information_exact", .role = Role::kBound, .criteria = total,
        .description = "the future known, at a penalty (Ye, Zhu and Zhou)",
        .automatic_work = 3e9, .work_share = 0.25, .refines = true,
        .takes = signal},
       RunInformationExact},
      {{.name = "information_trained", .role = Role::kBound, .criteria = any,
        .description = "the same, with the penalty trained on this problem",
        .work_share = kFittedShare, .takes_effort = true, .refines = true,
        .builds_on = "demand_policy",
        .takes = signal}, RunInformationTrained},
      {{.name = "information_practical", .role = Role::kBound,
        .criteria = any,
        .description = "the same, with budgets priced in each period",
        .work_share = 1, .refines = true,
        .takes = both}, RunInformationPractical},
      {{.name = "information_signal", .role = Role::kBound, .criteria = any,
        .description = "the signal's future known, at a penalty, and no more",
        .work_share = 0.5, .takes = both, .needs_signal = true},
       RunInformationSignal},
      {{.name = "demand_policy", .role = Role::kPolicy, .criteria = any,
        .description = "best reward plus next value, at forecast prices",
        .work_share = kFittedShare, .takes_effort = true, .refines = true,
        .takes = signal},
       RunDemandPolicy},
      {{.name = "rollout_policy", .role = Role::kPolicy, .criteria = any,
        .description = "the same, improved by trying out the next period",
        .automatic_work = 0, .work_share = kFittedShare, .takes_effort = true,
        .takes = signal},
       RunRollout},
      {{.name = "fitted_policy", .role = Role::kPolicy, .criteria = any,
        .description = "best reward plus next value, with congestion fitted",
        .work_share = kFittedShare, .takes_effort = true, .refines = true,
        .takes = signal},
       RunFittedPolicy},
      {{.name = "greedy_policy", .role = Role::kPolicy, .criteria = any,
        .description = "best reward plus next Lagrangian value",
        .work_share = kPolicyShare, .opens = true,
        .takes = both}, RunGreedy},
      {{.name = "rivals_policy", .role = Role::kPolicy, .criteria = total,
        .description = "the same, with values learnt from rivals' prices",
        .work_share = 0.2, .takes_effort = true, .refines = true}, RunRivals},
      {{.name = "reserving_policy", .role = Role::kPolicy, .criteria = any,
        .description = "greedy_policy, but always with a way past dead ends",
        .automatic_work = 1e11, .work_share = kPolicyShare,
        .takes = signal}, RunReserving},
      {{.name = "dynamic_fluid_policy", .role = Role::kPolicy,
        .criteria = finite,
        .description = "best reward plus next value, by dynamic_fluid's prices",
        .work_share = kFittedShare, .takes_effort = true, .refines = true,
        .takes = both, .needs_signal = true}, RunDynamicFluidPolicy},
      {{.name = "lp_update_policy", .role = Role::kPolicy, .criteria = any,
        .description = "the fluid LP solved again in each period, and rounded",
        .automatic_work = 1e10, .work_share = 0.15, .takes_effort = true},
       RunLpUpdate},
      {{.name = "primal_dual_policy", .role = Role::kPolicy, .criteria = total,
        .description = "Bertsimas and Niño-Mora's rule, for bandits",
        .automatic_work = 1e11, .work_share = 0.2}, RunPrimalDual},
      {{.name = "whittle_policy", .role = Role::kPolicy, .criteria = infinite,
        .description = "Whittle indices, for bandits",
        .automatic_work = 1e11, .work_share = 0.2}, RunWhittle},
      {{.name = "id_policy", .role = Role::kPolicy, .criteria = average,
        .description = "the LP's advice, granted in the copies' order",
        .automatic_work = 1e11, .work_share = 0.1}, RunId},
      {{.name = "ftva_policy", .role = Role::kPolicy, .criteria = average,
        .description = "the LP's advice to a virtual twin of each copy",
        .automatic_work = 1e11, .work_share = 0.1}, RunFtva},
      {{.name = "fluid_policy", .role = Role::kPolicy, .criteria = total,
        .description = "pulls with the LP's chances, for bandits",
        .automatic_work = 0, .work_share = 0.2}, RunFluidPolicy},
      {{.name = "lagrangian_index_policy", .role = Role::kPolicy,
        .criteria = total,
        .description = "Brown and Smith's index, with ties broken by the LP",
        .automatic_work = 0, .work_share = 0.2}, RunLagrangianIndex},
      {{.name = "fluid_balance_policy", .role = Role::kPolicy,
        .criteria = total,
        .description = "Zhang and Frazier's rule, which stays near the LP",
        .automatic_work = 0, .work_share = 0.2}, RunFluidBalance},
      {{.name = "random_policy", .role = Role::kPolicy, .criteria = any,
        .description = "pulls drawn by lot, for bandits",
        .automatic_work = 0, .work_share = 0.1,
        .takes = signal}, RunRandomPolicy},
      {{.name = "myopic_policy", .role = Role::kPolicy, .criteria = any,
        .description = "best reward now",
        .automatic_work = 1e11, .work_share = 0.1,
        .takes = both}, RunMyopic},
      {{.name = "optimal_policy", .role = Role::kPolicy, .criteria = any,
        .description = "the actions that attain exact",
        .automatic_work = 0,
        .takes = both}, RunOptimalPolicy},
      {{.name = "gap_guarantee", .role = Role::kDiagnostic, .criteria = total,
        .description = "Theorem 7 of Ye, Zhu and Zhou: what pricing can cost",
        .automatic_work = 0}, RunGapGuarantee},
      {{.name = "lagrangian_tightness", .role = Role::kDiagnostic,
        .criteria = total,
        .description = "Lemma 2 of Ye, Zhu and Zhou: the shortfall",
        .automatic_work = 0}, RunLagrangianTightness},
      {{.name = "information_tightness", .role = Role::kDiagnostic,
        .criteria = total,
        .description = "Theorem 4 of Ye, Zhu and Zhou: the shortfall",
        .automatic_work = 0}, RunInformationTightness},
      {{.name = "lagrangian_excess", .role = Role::kDiagnostic,
        .criteria = total,
        .description = "percent of lagrangian over exact, start by start",
        .automatic_work = 0}, RunLagrangianExcess},
      {{.name = "lp_index", .role = Role::kDiagnostic, .criteria = average,
        .description = "a pull's gain less its price, where an arm starts",
        .automatic_work = 0}, RunLpIndex},
  };
  // clang-format on
  return *methods;
}

absl::Status CheckFeatures(const MethodInfo& method, const Model& model) {
  const auto check = [&](bool has, bool Features::*takes, const char* feature) {
    if (!has || method.takes.*takes) return absl::OkStatus();
    std::vector<std::string> names;
    for (const Method<FiniteInstance>& other : MethodsOf<FiniteInstance>()) {
      if (other.info.takes.*takes) names.push_back(other.info.name);
    }
    return absl::FailedPreconditionError(absl::StrCat(
        "does not take ", feature, "; these do: ", absl::StrJoin(names, ", ")));
  };
  WCDP_RETURN_IF_ERROR(
      check(model.has_signal(), &Features::signal, "a signal"));
  return check(model.carries_over(), &Features::carry_over,
               "a budget that carries over");
}

const MethodInfo& GivenPolicyInfo() {
  static const auto* const info =
      new MethodInfo{.name = "given_policy",
                     .role = Role::kPolicy,
                     .criteria = {Criterion::kFinite, Criterion::kDiscounted,
                                  Criterion::kAverage},
                     .work_share = kPolicyShare,
                     .takes = {.signal = true, .carry_over = true}};
  return *info;
}

}  // namespace wcdp
