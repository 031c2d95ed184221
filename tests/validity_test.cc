// The tight preset's bounds stay on the right side of a known optimum, and its
// intervals cover.

#include <string>
#include <vector>

#include "models/common/testing.h"
#include "solvers/common/statistics.h"
#include "solvers/finite/finite_instance.h"
#include "solvers/finite/information/adapted_penalty.h"
#include "solvers/finite/policies/simulate.h"
#include "tests/support/brute_force.h"
#include "tests/support/run_method.h"
#include "tests/support/small_problems.h"

namespace wcdp {
namespace {

// Without exact_control, which large problems cannot have.
constexpr char kIdeas[] =
    "policy_control: true inner_horizon: DISCOUNTED coupling: SORTED ";

SampleMean OptimumOf(const Problem& problem) {
  const BruteForce brute(problem);
  return SampleMean(brute.Optimum()(0, brute.start()));
}

std::vector<Problem> KnownProblems() {
  std::vector<Problem> problems;
  for (int seed = 0; seed < 8; ++seed) {
    problems.push_back(SmallProblem(seed, /*finite=*/seed % 3 == 2));
    problems.push_back(SmallBandit(seed, 3 + seed % 2, 3, 0.8, 1 + seed % 2));
  }
  return problems;
}

TEST(Validity, TheMeanOverSeedsLiesOnTheRightSide) {
  for (const Problem& problem : KnownProblems()) {
    const SampleMean optimum = OptimumOf(problem);
    for (const std::string idea :
         {"penalty: FITTED", "penalty: ADAPTED varying_periods: 2",
          "penalty: ADAPTED truncation: 3"}) {
      const std::string settings =
          kIdeas + idea + " scenarios: 20 policy_scenarios: 200";
      std::vector<double> practical, exact, policy;
      for (int seed = 0; seed < 20; ++seed) {
        FiniteInstance instance(Must(Model::Create(problem)),
                                RandomStream(seed));
        practical.push_back(
            EstimateOf(instance, "information_practical", settings).value());
        exact.push_back(
            EstimateOf(instance, "information_exact", settings).value());
        policy.push_back(
            EstimateOf(instance, "greedy_policy", settings).value());
      }
      ExpectAtMost(optimum, SampleMean(practical));
      ExpectAtMost(optimum, SampleMean(exact));
      ExpectAtMost(SampleMean(policy), optimum);
    }
  }
}

// This is all that the adapted bound's validity rests on, and a far sharper
// test than the bound itself, whose slack could hide a bias.
TEST(Validity, TheAdaptedPenaltyHasMeanZeroForOtherPolicies) {
  for (const Problem& problem : KnownProblems()) {
    FiniteInstance instance(Must(Model::Create(problem)), RandomStream(1));
    const Model& model = instance.model();
    if (!instance.knapsack().can_complete()) continue;
    const Settings settings =
        Parse<Settings>(kIdeas + std::string("tail_weight: 0.3"));
    const Simulation simulation = Must(instance.Simulator(settings));
    ActionTables losses = RewardScores(model);
    for (int n = 0; n < losses.owners(); ++n) {
      for (int t = 0; t < losses.stages(n); ++t) {
        for (double& score : losses.Row(n, t)) score = -score;
      }
    }
    const ScorePolicy contrary(model, instance.knapsack(), losses,
                               simulation.lagrangian.multipliers);
    std::vector<double> charges;
    for (int i = 0; i < 5000; ++i) {
      const Scenario scenario =
          simulation.Draw(HorizonRule::ForBound(model, settings), i);
      const Penalty adapted =
          Must(AdaptPenalty(model, simulation.lagrangian, instance.knapsack(),
                            simulation.greedy, scenario, 1));
      const auto charge = [&](const Policy& policy) {
        return Must(Simulate(model, policy, adapted, scenario)) -
               Must(Simulate(model, policy, simulation.lagrangian, scenario));
      };
      ASSERT_NEAR(charge(simulation.greedy), 0, 1e-9);
      charges.push_back(charge(contrary));
    }
    ExpectSameMean(SampleMean(charges), SampleMean(0));
  }
}

TEST(Validity, IntervalsCover) {
  constexpr int kRuns = 400;
  const std::string settings =
      kIdeas + std::string(
                   "penalty: ADAPTED tail_weight: 0.1 scenarios: 100 "
                   "policy_scenarios: 300");
  for (const Problem& problem :
       {SmallBandit(1, 4, 4, 0.7), SmallProblem(1, false)}) {
    std::vector<std::vector<SampleMean>> runs(3);
    for (int seed = 0; seed < kRuns; ++seed) {
      FiniteInstance instance(Must(Model::Create(problem)), RandomStream(seed));
      runs[0].push_back(
          EstimateOf(instance, "information_practical", settings));
      runs[1].push_back(EstimateOf(instance, "greedy_policy", settings));
      runs[2].push_back(runs[0].back() - runs[1].back());
    }
    for (int k = 0; k < runs.size(); ++k) {
      double truth = 0;
      for (const SampleMean& estimate : runs[k])
        truth += estimate.value() / kRuns;
      int covered = 0;
      for (const SampleMean& estimate : runs[k])
        covered += estimate.interval().low <= truth &&
                   truth <= estimate.interval().high;
      // 95% of 400 is 380, with a standard deviation of 4.4; allow 3.5 of
      // those.
      EXPECT_NEAR(covered, 380, 15) << "bound, policy, gap: " << k;
    }
  }
}

}  // namespace
}  // namespace wcdp
