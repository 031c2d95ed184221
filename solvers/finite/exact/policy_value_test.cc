#include "solvers/finite/exact/policy_value.h"

#include <string>
#include <vector>

#include "models/common/testing.h"
#include "tests/support/brute_force.h"
#include "tests/support/finite_fixtures.h"
#include "tests/support/rule_of.h"
#include "tests/support/run_method.h"
#include "tests/support/small_problems.h"

namespace wcdp {
namespace {

TEST(ExactPolicyValue, AgreesWithBruteForce) {
  std::vector<Problem> problems = {SmallBandit(1, 4, 4, 0.7, 2),
                                   SmallBandit(2, 7, 2, 0.6, 3)};
  for (int seed = 0; seed < 40; ++seed)
    problems.push_back(SmallProblem(seed / 2, /*finite=*/seed % 2 == 1));
  for (const Problem& problem : problems) {
    FiniteInstance instance(Must(Model::Create(problem)), RandomStream(1));
    const Model& model = instance.model();
    const auto* relaxed = Must(instance.Relax({}));
    const ScorePolicy myopic(model, instance.knapsack(), RewardScores(model),
                             relaxed->penalty.multipliers);
    for (const MarkovPolicy* policy :
         std::vector<const MarkovPolicy*>{relaxed->greedy.get(), &myopic}) {
      EXPECT_NEAR(Must(ExactPolicyValue(model, *policy, 1e10)),
                  BruteForce(problem).PolicyValue(RuleOf(model, *policy)),
                  1e-8);
    }
  }
}

TEST(ExactPolicyValue, FollowsAPolicyThatVariesAtFirst) {
  FiniteInstance instance(Must(Model::Create(SmallBandit(1, 4, 4, 0.7, 2))),
                          RandomStream(1));
  // Prices so far apart make the first periods' choices differ from the later
  // ones.
  const std::string settings =
      "varying_periods: 2 multipliers: [0, 5, -5] scenarios: 20000";
  const MarkovPolicy& policy =
      *Must(instance.Relax(OptionsOf(settings).lagrangian))->greedy;
  ExpectSameMean(
      SampleMean(Must(ExactPolicyValue(instance.model(), policy, 1e10))),
      EstimateOf(instance, "greedy_policy", settings));
  ExpectError(ExactPolicyValue(instance.model(), policy, 1e5).status(),
              "operations", absl::StatusCode::kResourceExhausted);
}

}  // namespace
}  // namespace wcdp
