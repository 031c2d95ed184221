
#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "models/common/testing.h"
#include "models/finite/field/field_problems.h"
#include "models/finite/hard_problems.h"
#include "solvers/finite/methods/finite_methods.h"
#include "solvers/finite/methods/finite_options.h"
#include "tests/support/brute_force.h"
#include "tests/support/finite_fixtures.h"
#include "tests/support/rule_of.h"
#include "tests/support/run_method.h"
#include "tests/support/small_problems.h"

namespace wcdp {
namespace {

Problem HardMember(int family, int projects, int seed = 1) {
  HardProblem definition;
  definition.set_family(static_cast<HardProblem::Family>(family));
  definition.set_projects(projects);
  return Must(MakeHardProblem(definition, RandomStream(seed)));
}

Settings TightWith(const std::string& changes) {
  Settings settings = TightSettings();
  settings.MergeFrom(Parse<Settings>(changes));
  return settings;
}

double ValueUnder(FiniteInstance& instance, const std::string& method,
                  const std::string& changes = "") {
  return Must(RunMethod(instance, method, TightWith(changes))).estimate.value();
}

// Returns whether the fit has a control variate.
bool ExpectUnbiased(const Problem& problem, FiniteInstance& instance,
                    const FiniteOptions& options,
                    const FiniteInstance::Chosen& chosen) {
  if (!chosen.control) return false;
  GuidedSimulation simulation = Must(instance.Simulator(options));
  simulation.fitted = &*chosen.control;
  const ScorePolicy myopic(instance.model(), instance.knapsack(),
                           RewardScores(instance.model()),
                           simulation.control.multipliers);
  for (const MarkovPolicy* policy :
       {chosen.policy, static_cast<const MarkovPolicy*>(&myopic)}) {
    ExpectSameMean(
        Must(EvaluatePolicy(simulation, *policy, options.evaluation()))
            .estimate,
        SampleMean(BruteForce(problem).PolicyValue(
            RuleOf(instance.model(), *policy))));
  }
  return true;
}

// Any error in a value's expectation would show as a bias here.
TEST(FittedValues, TheirResidualsAddUpToAnyPolicysValue) {
  int fitted = 0, learnt = 0;
  for (int seed = 0; seed < 30; ++seed) {
    const Problem problem = SmallProblem(seed, /*finite=*/seed % 2 == 1);
    FiniteInstance instance(Must(Model::Create(problem)), RandomStream(seed));
    const FiniteOptions options = OptionsOf("effort: 0.05 scenarios: 2000");
    if (!Must(instance.knapsack().IsSurelyAlwaysFeasible())) continue;
    fitted += ExpectUnbiased(problem, instance, options,
                             *Must(instance.Fit(options)));
    learnt += ExpectUnbiased(problem, instance, options,
                             Must(instance.Learn(options))->chosen);
  }
  EXPECT_GE(fitted, 8);
  EXPECT_GE(learnt, 5);
}

// Three waiting lists are few enough for `exact`, which makes all values exact.
double LossOnTheatres(const std::string& policy) {
  double loss = 0;
  for (int seed = 0; seed < 4; ++seed) {
    FiniteInstance instance(
        Must(Model::Create(Must(MakeFieldProblem(
            Parse<FieldProblem>("family: THEATRES projects: 3"),
            RandomStream(seed))))),
        RandomStream(1));
    const double optimum = ValueUnder(instance, "exact");
    loss += optimum - ValueUnder(instance, policy);
  }
  return loss;
}

TEST(DemandPolicy, RecoversMostOfWhatGreedyLosesOnTheatres) {
  const double loss = LossOnTheatres("demand_policy");
  EXPECT_GT(loss, -1e-6);
  EXPECT_LT(loss, LossOnTheatres("greedy_policy") / 2);
}

TEST(RolloutPolicy, RecoversMostOfWhatTheDemandPolicyLosesOnTheatres) {
  const double loss = LossOnTheatres("rollout_policy");
  EXPECT_GT(loss, -1e-6);
  EXPECT_LT(loss, LossOnTheatres("demand_policy") / 2);
}

TEST(DemandPolicy, NeedsNoPeriodOverAnInfiniteHorizon) {
  FiniteInstance instance(
      Must(Model::Create(HardMember(HardProblem::QUEUES, 30))),
      RandomStream(1));
  const DemandPolicy& policy =
      *Must(instance.Learn(OptionsOf("effort: 0.1")))->demand.policy;
  ASSERT_GT(policy.value().periods.size(), 5);
  EXPECT_EQ(policy.stationary_from(), 0);
  std::vector<int> states(30), first(30), later(30);
  for (int i = 0; i < 50; ++i) {
    for (int c = 0; c < states.size(); ++c)
      states[c] = static_cast<int>(0.1 * i * RandomStream(i).Uniform(c));
    ASSERT_TRUE(policy.Choose(Node(0), states, absl::MakeSpan(first)).ok());
    ASSERT_TRUE(policy.Choose(Node(i), states, absl::MakeSpan(later)).ok());
    EXPECT_EQ(later, first);
  }
}

TEST(FittedPolicy, IsWithinOnePercentOfOptimalInEachHardFamily) {
  double greedy_loss = 0;
  for (int family = 0; family <= HardProblem::Family_MAX; ++family) {
    FiniteInstance instance(
        Must(Model::Create(
            HardMember(family, family == HardProblem::TRIALS ? 3 : 5))),
        RandomStream(1));
    const double optimum = ValueUnder(instance, "exact");
    const auto loss = [&](const std::string& policy) {
      return (optimum - ValueUnder(instance, policy)) / std::abs(optimum);
    };
    EXPECT_THAT(loss("fitted_policy"),
                testing::AllOf(testing::Gt(-1e-6), testing::Lt(0.01)))
        << family;
    greedy_loss = std::max(greedy_loss, loss("greedy_policy"));
  }
  EXPECT_GT(greedy_loss, 0.02);
}

// All values are exact here, since `exact` has run.
TEST(RivalsPolicy, RecoversMuchOfWhatGreedyLosesInTheHardFamilies) {
  std::vector<double> recovered;
  for (int family = 0; family <= HardProblem::Family_MAX; ++family) {
    FiniteInstance instance(
        Must(Model::Create(
            HardMember(family, family == HardProblem::TRIALS ? 3 : 5))),
        RandomStream(1));
    const double optimum = ValueUnder(instance, "exact");
    const double greedy = ValueUnder(instance, "greedy_policy");
    const double rivals = ValueUnder(instance, "rivals_policy");
    EXPECT_LE(rivals, optimum + 1e-6 * std::abs(optimum)) << family;
    EXPECT_GE(rivals, greedy - 0.002 * std::abs(optimum)) << family;
    if (optimum - greedy > 0.002 * std::abs(optimum))
      recovered.push_back((rivals - greedy) / (optimum - greedy));
  }
  ASSERT_GE(recovered.size(), 3);
  EXPECT_GT(Mean(recovered), 0.4);
}

// A job earns 3 if it is done now, and 4 in the next period. Then, half the
// time, a rival needs both crews for a job that is worth 10. On average there
// are crews enough, so the Lagrangian price is 0 and the greedy policy waits.
// Against the rival's prices, waiting is worth only (4 + 0) / 2.
TEST(RivalsPolicy, LearnsThatAPriceVaries) {
  const auto problem = Parse<Problem>(R"pb(
    horizon: 2
    constraints { budget: 2 }
    projects {
      states {
        actions { usage: 0 next_states: 1 next: 1 }
        actions { reward: 3 usage: 1 next_states: 2 next: 1 }
      }
      states {
        actions { usage: 0 next_states: 2 next: 1 }
        actions { reward: 4 usage: 1 next_states: 2 next: 1 }
      }
      states { actions { usage: 0 next_states: 2 next: 1 } }
    }
    projects {
      states {
        actions {
          usage: 0
          next: [ 0, 0.5, 0.5 ]
        }
      }
      states {
        actions { usage: 0 next_states: 2 next: 1 }
        actions { reward: 10 usage: 2 next_states: 2 next: 1 }
      }
      states { actions { usage: 0 next_states: 2 next: 1 } }
    })pb");
  FiniteInstance instance(Must(Model::Create(problem)), RandomStream(1));
  EXPECT_NEAR(ValueUnder(instance, "exact"), 3 + 5, 1e-9);
  EXPECT_NEAR(ValueUnder(instance, "greedy_policy", "multipliers: 0"), 2 + 5,
              1e-9);
  EXPECT_NEAR(ValueUnder(instance, "rivals_policy", "multipliers: 0"), 3 + 5,
              1e-9);
}

TEST(FittedPolicy, PlansTheBestPathWhenMovesAreCertain) {
  int improved = 0;
  for (int seed = 0; seed < 8; ++seed) {
    Problem problem = HardMember(HardProblem::CLOCKWORK, 4, seed);
    problem.set_horizon(12);
    FiniteInstance instance(Must(Model::Create(problem)), RandomStream(1));
    // The beam is wider than the joint states are many.
    const double optimum = ValueUnder(instance, "exact");
    EXPECT_NEAR(ValueUnder(instance, "fitted_policy"), optimum, 1e-4);
    improved += ValueUnder(instance, "greedy_policy") < optimum - 1e-3;
  }
  EXPECT_GE(improved, 3);
}

TEST(InformationTrained, MoreEffortTightensTheBound) {
  FiniteInstance instance(
      Must(Model::Create(HardMember(HardProblem::QUEUES, 8))), RandomStream(1));
  const auto bound = [&](const std::string& method, const std::string& effort) {
    return Must(RunMethod(instance, method, TightWith("effort: " + effort)))
        .estimate;
  };
  const SampleMean brief = bound("information_trained", "0.03");
  EXPECT_GT((bound("information_practical", "0") - brief).interval().low, 0);
  EXPECT_GT((brief - bound("information_trained", "0.5")).interval().low, 0);
}

// More states than a byte can number, and a thousand periods in a scenario.
TEST(InformationTrained, TakesHundredsOfStatesAndASlowDiscount) {
  FiniteInstance instance(Must(Model::Create(SparseBandit(1, 3, 260, 0.995))),
                          RandomStream(1));
  const std::string settings = "effort: 0.02 scenarios: 4 policy_scenarios: 16";
  const double policy = ValueUnder(instance, "demand_policy", settings);
  const double bound = ValueUnder(instance, "information_trained", settings);
  EXPECT_GT(bound, policy);
  EXPECT_LT(bound, ValueUnder(instance, "lagrangian"));
}

// Ten copies must each take one more unit in each period, or lose all. Ten
// others need one unit once, and then earn for ever. The first period's budget
// has room for only ten, which a single multiplier cannot tell.
Problem TiedCopies() {
  constexpr int kLost = 8;
  Problem problem = Parse<Problem>("discount: 0.95 constraints { budget: 10 }");
  for (const bool climbs : {true, false}) {
    Problem::Project& project = *problem.add_projects();
    project.set_copies(10);
    for (int x = 0; x <= kLost; ++x) {
      Problem::State& state = *project.add_states();
      for (int usage = 0; usage < kLost; ++usage) {
        Problem::Action& action = *state.add_actions();
        action.set_reward(x == kLost ? 0 : std::min(x, 2));
        action.add_usage(usage);
        int next = x == 0 && usage == 1 ? 1 : kLost;
        if (climbs && x > 0 && usage == x) next = x + 1;
        if (!climbs && x == 1) next = 1;
        action.add_next_states(next);
        action.add_next(1);
      }
    }
  }
  return problem;
}

TEST(TiedCopies, NeitherRelaxationStalls) {
  FiniteInstance instance(Must(Model::Create(TiedCopies())), RandomStream(1));
  // Ten copies earn 1 in each period but the first.
  const double optimum = 10 * 0.95 / 0.05;
  EXPECT_GT(ValueUnder(instance, "lagrangian"), 1.5 * optimum);
  for (const std::string method :
       {"information_practical", "information_trained"}) {
    const SampleMean bound =
        Must(RunMethod(instance, method, TightWith("scenarios: 16"))).estimate;
    EXPECT_NEAR(bound.value(), optimum, 1e-3 * optimum) << method;
    EXPECT_GE(bound.interval().high, optimum - 1e-6) << method;
  }
}

TEST(InformationExact, TakesTheAlpAsItsBaseWhereThatIsTighter) {
  int taken = 0;
  for (int seed = 0; seed < 10; ++seed) {
    FiniteInstance instance(
        Must(Model::Create(HardMember(HardProblem::GRANTS, 2, seed))),
        RandomStream(1));
    const Outcome chosen =
        Must(RunMethod(instance, "information_exact", TightSettings()));
    if (!chosen.fitted.alp) continue;
    ++taken;
    EXPECT_LT(chosen.estimate.value(),
              ValueUnder(instance, "information_exact", "effort: 0"));
    // What it records gives the same number without the pilots.
    EXPECT_EQ(chosen.estimate.value(),
              ValueUnder(instance, "information_exact",
                         absl::StrCat("penalty: ALP strength: ",
                                      *chosen.fitted.strength)));
    ExpectAtMost(SampleMean(ValueUnder(instance, "exact")), chosen.estimate);
  }
  EXPECT_GT(taken, 0);
}

}  // namespace

}  // namespace wcdp
