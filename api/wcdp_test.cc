#include "api/wcdp.h"

#include <cmath>
#include <vector>

#include "models/common/testing.h"

namespace wcdp {
namespace {

// One of two projects works in each period, for 1 or for 3.
Problem TwoWorkers() {
  return Parse<Problem>(R"pb(
    discount: 0.5
    constraints { budget: 1 }
    projects {
      states {
        actions { usage: 0 next: 1 }
        actions { reward: 1 usage: 1 next: 1 }
      }
    }
    projects {
      states {
        actions { usage: 0 next: 1 }
        actions { reward: 3 usage: 1 next: 1 }
      }
    })pb");
}

PolicyFunction Always(const std::vector<int>& actions) {
  return [actions](int, const std::vector<int>&) { return actions; };
}

TEST(AssessPolicy, MeasuresWhatAPolicyLeaves) {
  const Assessment assessment =
      Must(AssessPolicy(TwoWorkers(), Always({1, 0})));
  EXPECT_NEAR(assessment.policy.value, 2, 4 * assessment.policy.standard_error);
  EXPECT_NEAR(assessment.information_practical.value, 6, 1e-9);
  EXPECT_NEAR(assessment.gap.value, 4, 4 * assessment.gap.standard_error);
  EXPECT_LT(assessment.gap.high - assessment.gap.low, 0.01);
}

TEST(AssessPolicy, RefusesActionsThatAreNotAllowed) {
  ExpectError(AssessPolicy(TwoWorkers(), Always({1, 1})).status(),
              "breaks a constraint in period 0");
  ExpectError(AssessPolicy(TwoWorkers(), Always({0, 2})).status(),
              "copy 1 action 2");
  ExpectError(AssessPolicy(TwoWorkers(), Always({0})).status(),
              "1 actions for 2 copies");
}

TEST(AssessPolicy, ActionsKeepTheirNumbersBesideForbiddenOnes) {
  const auto problem = Parse<Problem>(
      "horizon: 1 projects { states { actions { reward: -inf next: 1 } actions "
      "{ reward: -1e11 next: 1 } actions { reward: 2 next: 1 } } }");
  EXPECT_EQ(Must(AssessPolicy(problem, Always({2}))).policy.value, 2);
  EXPECT_EQ(Must(AssessPolicy(problem, Always({1}))).policy.value, -1e11);
  ExpectError(AssessPolicy(problem, Always({0})).status(), "forbids");
}

TEST(AssessPolicy, GivesNoGapForAPolicyThatMayGetStuck) {
  const auto problem = Parse<Problem>(
      "horizon: 2 constraints { budget: 1 } projects { copies: 2 "
      "states { actions { usage: 0 next: [1, 0] } actions { reward: 1 usage: 0 "
      "next: [0.999999, 0.000001] } } "
      "states { actions { usage: 1 next: [1, 0] } } }");
  const Assessment assessment =
      Must(AssessPolicy(problem, Always({1, 1}),
                        {.settings = Parse<Settings>("exact_control: false")}));
  EXPECT_THAT(assessment.policy.note, testing::HasSubstr("no lower bound"));
  EXPECT_EQ(assessment.gap.high, HUGE_VAL);
  // The joint states show that it does.
  ExpectError(AssessPolicy(problem, Always({1, 1})).status(), "has no value",
              absl::StatusCode::kFailedPrecondition);
}

}  // namespace
}  // namespace wcdp
