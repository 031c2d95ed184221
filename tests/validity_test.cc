// The tight preset's bounds stay on the right side of a known optimum, and its
// intervals cover.

#include <cmath>
#include <string>
#include <vector>

#include "models/common/testing.h"
#include "solvers/common/statistics.h"
#include "solvers/finite/information/penalty/adapted_penalty.h"
#include "solvers/finite/methods/finite_instance.h"
#include "solvers/finite/methods/finite_methods.h"
#include "solvers/finite/methods/finite_options.h"
#include "solvers/finite/policies/score_policy.h"
#include "solvers/finite/simulation/simulate.h"
#include "tests/support/brute_force.h"
#include "tests/support/finite_fixtures.h"
#include "tests/support/rule_of.h"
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

TEST(Validity, TheTrainedBoundsMeanOverSeedsLiesOnTheRightSide) {
  const std::string settings =
      kIdeas + std::string("effort: 0.06 scenarios: 16 policy_scenarios: 200");
  int checked = 0;
  for (const Problem& problem : KnownProblems()) {
    std::vector<double> bounds, policies;
    for (int seed = 0; seed < 12; ++seed) {
      FiniteInstance instance(Must(Model::Create(problem)), RandomStream(seed));
      const auto bound = RunMethod(instance, "information_trained", settings);
      if (absl::IsFailedPrecondition(bound.status())) continue;
      bounds.push_back(Must(bound).estimate.value());
      policies.push_back(
          EstimateOf(instance, "demand_policy", settings).value());
    }
    if (bounds.size() < 12) continue;
    ++checked;
    ExpectAtMost(OptimumOf(problem), SampleMean(bounds));
    ExpectAtMost(SampleMean(policies), OptimumOf(problem));
  }
  EXPECT_GE(checked, 10);
}

// This is all that the adapted bound's validity rests on, and a far sharper
// test than the bound itself, whose slack could hide a bias.
TEST(Validity, TheAdaptedPenaltyHasMeanZeroForOtherPolicies) {
  int adapted_problems = 0;
  for (const Problem& problem : KnownProblems()) {
    FiniteInstance instance(Must(Model::Create(problem)), RandomStream(1));
    const Model& model = instance.model();
    if (!instance.knapsack().can_complete()) continue;
    ++adapted_problems;
    const FiniteOptions options =
        OptionsOf(kIdeas + std::string("tail_weight: 0.3"));
    const GuidedSimulation simulation = Must(instance.Simulator(options));
    ActionTables losses = RewardScores(model);
    for (int n = 0; n < losses.owners(); ++n) {
      for (const Node node : model.Nodes(losses.stages(n))) {
        for (double& score : losses.Row(n, node)) score = -score;
      }
    }
    const ScorePolicy contrary(model, instance.knapsack(), losses,
                               simulation.control.multipliers);
    std::vector<double> charges;
    for (int i = 0; i < 5000; ++i) {
      const Scenario scenario = simulation.Draw(
          HorizonRule::ForBound(model, options.evaluation().horizon), i);
      const SeparablePenalty adapted =
          Must(AdaptPenalty(model, simulation.control, instance.knapsack(),
                            simulation.greedy, scenario, 1));
      const auto charge = [&](const Policy& policy) {
        return Must(Simulate(model, policy, adapted, scenario)) -
               Must(Simulate(model, policy, simulation.control, scenario));
      };
      ASSERT_NEAR(charge(simulation.greedy), 0, 1e-9);
      charges.push_back(charge(contrary));
    }
    ExpectSameMean(SampleMean(charges), SampleMean(0));
  }
  // All the bandits, and the problems with usages on a grid.
  EXPECT_GE(adapted_problems, 12);
}

double GreedyValue(const Problem& problem) {
  FiniteInstance instance(Must(Model::Create(problem)), RandomStream(0));
  return BruteForce(problem).PolicyValue(
      RuleOf(instance.model(), *Must(instance.Relax({}))->greedy));
}

// Two pumps seldom fail together, and one then floods. Noise from a third
// project makes every scenario differ, so that only the flood's size gives it
// away.
Problem RareFlood(double failure) {
  Problem problem = SmallBandit(1, 2, 3, 0.7);
  problem.mutable_constraints(0)->set_sense(Problem::Constraint::AT_MOST);
  *problem.add_projects() = Parse<Problem::Project>(
      absl::StrCat("copies: 2 states { actions { reward: 1 usage: 0 next: [",
                   1 - failure, ", ", failure,
                   "] } } "
                   "states { actions { usage: 1 next: [1, 0] } actions { "
                   "reward: -1e4 usage: 0 next: [1, 0] } }"));
  return problem;
}

// Under the default preset, against values from brute force. The bound's own
// mean is not known, so its interval must reach the optimum, and the gap's the
// true gap.
TEST(Validity, IntervalsCover) {
  constexpr int kRuns = 200;
  for (const Problem& problem :
       {SmallBandit(1, 4, 4, 0.7), SmallProblem(1, false), RareFlood(0.003),
        RareFlood(0.02)}) {
    const double optimum = OptimumOf(problem).value();
    const double value = GreedyValue(problem);
    for (const bool exact_control : {true, false}) {
      Settings settings = TightSettings();
      // The methods that take an effort have the next test.
      settings.set_effort(0);
      settings.set_exact_control(exact_control);
      settings.set_scenarios(100);
      settings.set_policy_scenarios(1000);
      int policies = 0;
      int bounds = 0;
      int gaps = 0;
      for (int seed = 0; seed < kRuns; ++seed) {
        FiniteInstance instance(Must(Model::Create(problem)),
                                RandomStream(seed));
        const SampleMean policy =
            Must(RunMethod(instance, "greedy_policy", settings)).estimate;
        const SampleMean bound =
            Must(RunMethod(instance, "information_practical", settings))
                .estimate;
        policies += policy.interval().low <= value + 1e-8 &&
                    value - 1e-8 <= policy.interval().high;
        bounds += bound.interval().high >= optimum - 1e-8;
        gaps += (bound - policy).interval().high >= optimum - value - 1e-8;
      }
      // 95% of 200 is 190, with a standard deviation of 3.1; allow 3.5 of
      // those.
      EXPECT_GE(policies, 179) << optimum << " " << exact_control;
      EXPECT_GE(bounds, 179) << optimum << " " << exact_control;
      EXPECT_GE(gaps, 179) << optimum << " " << exact_control;
    }
  }
}

// The fitted policy differs with the seed, and so does its true value.
TEST(Validity, TheFittedPolicysAndTheTrainedBoundsIntervalsCover) {
  constexpr int kRuns = 100;
  for (const Problem& problem :
       {SmallBandit(1, 3, 4, 0.7), SmallProblem(1, false), RareFlood(0.3)}) {
    const BruteForce brute(problem);
    const double optimum = OptimumOf(problem).value();
    const std::string settings =
        kIdeas +
        std::string("effort: 0.05 scenarios: 64 policy_scenarios: 500");
    int policies = 0;
    int bounds = 0;
    int gaps = 0;
    for (int seed = 0; seed < kRuns; ++seed) {
      FiniteInstance instance(Must(Model::Create(problem)), RandomStream(seed));
      const double value = brute.PolicyValue(RuleOf(
          instance.model(), *Must(instance.Fit(OptionsOf(settings)))->policy));
      const SampleMean policy = EstimateOf(instance, "fitted_policy", settings);
      policies += policy.interval().low <= value + 1e-8 &&
                  value - 1e-8 <= policy.interval().high;
      const SampleMean bound =
          EstimateOf(instance, "information_trained", settings);
      bounds += bound.interval().high >= optimum - 1e-8;
      gaps += (bound - policy).interval().high >= optimum - value - 1e-8;
    }
    // 95% of 100 has a standard deviation of 2.2; allow 3.5 of those.
    EXPECT_GE(policies, 87) << optimum;
    EXPECT_GE(bounds, 87) << optimum;
    EXPECT_GE(gaps, 87) << optimum;
  }
}

// Two floods at once come in one period of 2,500, and cost 10,000.
TEST(Validity, TheTrainedBoundDeclinesWhereItsPilotCannotSeeADisaster) {
  FiniteInstance instance(Must(Model::Create(RareFlood(0.02))),
                          RandomStream(1));
  ExpectError(RunMethod(instance, "information_trained",
                        kIdeas + std::string("effort: 0.05"))
                  .status(),
              "too rare", absl::StatusCode::kFailedPrecondition);
}

// Coverage alone could be bought with wide intervals.
TEST(Validity, OrdinaryErrorsAreTheSpreadBetweenSeeds) {
  const std::string settings =
      kIdeas + std::string(
                   "penalty: ADAPTED tail_weight: 0.1 scenarios: 100 "
                   "policy_scenarios: 300");
  for (const Problem& problem :
       {SmallBandit(1, 4, 4, 0.7), SmallProblem(1, false)}) {
    std::vector<std::vector<double>> values(3), variances(3);
    for (int seed = 0; seed < 400; ++seed) {
      FiniteInstance instance(Must(Model::Create(problem)), RandomStream(seed));
      const SampleMean bound =
          EstimateOf(instance, "information_practical", settings);
      const SampleMean policy = EstimateOf(instance, "greedy_policy", settings);
      const std::vector<SampleMean> estimates = {bound, policy, bound - policy};
      for (int k = 0; k < estimates.size(); ++k) {
        values[k].push_back(estimates[k].value());
        variances[k].push_back(estimates[k].standard_error() *
                               estimates[k].standard_error());
      }
    }
    for (int k = 0; k < values.size(); ++k)
      EXPECT_NEAR(std::sqrt(Mean(variances[k]) / Variance(values[k])), 1, 0.15)
          << "bound, policy, gap: " << k;
  }
}

}  // namespace
}  // namespace wcdp
