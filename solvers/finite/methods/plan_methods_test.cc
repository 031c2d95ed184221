
#include <string>

#include "solvers/finite/methods/finite_methods.h"
#include "tests/support/finite_fixtures.h"
#include "tests/support/run_method.h"

namespace wcdp {
namespace {

// Of four copies, one may be pulled. A pull earns 1 and takes a copy to state
// 1, where it earns 3 once more if it is pulled again.
constexpr char kTwoSteps[] = R"(
  horizon: 2
  constraints { budget: 1 }
  projects {
    copies: 4
    states {
      actions { usage: 0 next: [1, 0] }
      actions { reward: 1 usage: 1 next: [0, 1] }
    }
    states {
      actions { usage: 0 next: [0, 1] }
      actions { reward: 3 usage: 1 next: [0, 1] }
    }
  })";

SampleMean ValueOnTwoSteps(const std::string& method) {
  FiniteInstance instance(Must(Model::Create(Parse<Problem>(kTwoSteps))),
                          RandomStream(1));
  return EstimateOf(instance, method, "policy_scenarios: 4000");
}

TEST(PlanMethods, TheBlindRuleFindsThePulledCopyOneTimeInFour) {
  ExpectSameMean(ValueOnTwoSteps("random_policy"),
                 SampleMean(1 + (3.0 + 3 * 1) / 4));
}

// The plan pulls a quarter of the copies, and then the one in state 1.
TEST(PlanMethods, TheLotteryEarnsNothingIfNoCopyAsks) {
  ExpectSameMean(ValueOnTwoSteps("fluid_policy"),
                 SampleMean(4 * (1 - 81.0 / 256)));
}

TEST(PlanMethods, TheBalanceKeepsToAPlanThatNothingDisturbs) {
  EXPECT_NEAR(ValueOnTwoSteps("fluid_balance_policy").value(), 4, 1e-9);
}

// In period 0 a pull is worth just its price, so each copy asks by lot. In
// period 1 the price is from 1 to 3, and may keep a first pull away.
TEST(PlanMethods, TheIndexBreaksItsTiesByThePlan) {
  const SampleMean value = ValueOnTwoSteps("lagrangian_index_policy");
  ExpectAtMost(SampleMean(4 * (1 - 81.0 / 256)), value);
  ExpectAtMost(value, SampleMean(4 - 3 * 81.0 / 256));
}

TEST(PlanMethods, NeedABandit) {
  Problem problem = Parse<Problem>(kTwoSteps);
  Problem::State& state = *problem.mutable_projects(0)->mutable_states(0);
  *state.add_actions() = state.actions(1);
  FiniteInstance instance(Must(Model::Create(problem)), RandomStream(1));
  for (const char* method :
       {"random_policy", "fluid_policy", "fluid_balance_policy"})
    EXPECT_TRUE(
        absl::IsFailedPrecondition(RunMethod(instance, method).status()))
        << method;
}

}  // namespace
}  // namespace wcdp
