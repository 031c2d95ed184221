#include "solvers/finite/methods/finite_instance.h"

#include <algorithm>
#include <string>
#include <vector>

#include "models/common/testing.h"
#include "models/finite/three_state_example.h"
#include "solvers/common/limits.h"
#include "solvers/common/linear_program.h"
#include "solvers/finite/lagrangian/alp.h"
#include "solvers/finite/methods/finite_methods.h"
#include "solvers/finite/policies/indices/primal_dual.h"
#include "solvers/finite/policies/score_policy.h"
#include "tests/support/brute_force.h"
#include "tests/support/finite_fixtures.h"
#include "tests/support/run_method.h"
#include "tests/support/small_problems.h"

namespace wcdp {
namespace {

constexpr char kTight[] =
    "policy_control: true exact_control: true inner_horizon: DISCOUNTED "
    "coupling: SORTED penalty: FITTED";

FiniteInstance InstanceOf(const Problem& problem) {
  return {Must(Model::Create(problem)), RandomStream(1)};
}

void ExpectAllMethodsGive(double value, const std::string& text) {
  FiniteInstance instance = InstanceOf(Parse<Problem>(text));
  for (const std::string settings : {"", kTight}) {
    for (const std::string method :
         {"exact", "lagrangian", "alp", "information_exact",
          "information_practical", "greedy_policy"}) {
      EXPECT_NEAR(EstimateOf(instance, method, settings).value(), value, 1e-7)
          << method << " on " << text;
    }
  }
}

TEST(FiniteInstance, DegenerateProblemsAreOrdinary) {
  const std::string budget = "constraints { sense: EXACTLY budget: 1 } ";
  ExpectAllMethodsGive(
      0, budget +
             "discount: 0.9 projects { copies: 3 states { actions { usage: 0 "
             "next: 1 } actions { usage: 1 next: 1 } } }");
  ExpectAllMethodsGive(
      -40,
      budget +
          "discount: 0.9 projects { copies: 2 states { actions { reward: -2 "
          "usage: 0 next: 1 } actions { reward: -2 usage: 1 next: 1 } } }");
  // No constraint: wait one period for a reward of 3 for ever, or take 1 now.
  const std::string wait =
      "projects { states { actions { reward: 1 next: [1, 0] } actions { next: "
      "[0, 1] } } states { actions { reward: 3 next: [0, 1] } } }";
  ExpectAllMethodsGive(3, "discount: 0.5 " + wait);
  ExpectAllMethodsGive(1, "discount: 0 " + wait);
}

// The tempting action leads where the budget cannot be met. The other earns 1.
TEST(FiniteInstance, AvoidsOrReportsDeadEnds) {
  auto problem = Parse<Problem>(R"pb(
    discount: 0.5
    constraints { name: "power" budget: 1 }
    projects {
      states {
        actions {
          reward: 1
          usage: 0
          next: [ 1, 0 ]
        }
        actions {
          reward: 9
          usage: 0
          next: [ 0, 1 ]
        }
      }
      states {
        actions {
          usage: 2
          next: [ 0, 1 ]
        }
      }
    })pb");
  FiniteInstance avoidable = InstanceOf(problem);
  EXPECT_NEAR(EstimateOf(avoidable, "exact").value(), 2, 1e-8);
  for (const std::string method :
       {"lagrangian", "alp", "information_exact", "information_practical"}) {
    ExpectAtMost(SampleMean(2), EstimateOf(avoidable, method, kTight));
  }
  EXPECT_TRUE(absl::IsFailedPrecondition(
      RunMethod(avoidable, "myopic_policy").status()));

  *problem.mutable_projects(0)->mutable_states(0)->mutable_actions(0) =
      Parse<Problem::Action>("usage: 0 next: [0.5, 0.5]");
  FiniteInstance doomed = InstanceOf(problem);
  ExpectError(RunMethod(doomed, "exact").status(), "('power') cannot be met");
  ExpectError(RunMethod(doomed, "information_exact").status(),
              "('power') cannot be met");
}

TEST(FiniteInstance, RefusesTruncationUnlessThePenaltyIsASupersolution) {
  Problem problem = SmallBandit(1, 3, 3, 0.8);
  FiniteInstance gains = InstanceOf(problem);
  ExpectError(
      RunMethod(gains, "information_practical", "penalty: ZERO truncation: 5")
          .status(),
      "supersolution");
  for (Problem::Project& project : *problem.mutable_projects()) {
    for (Problem::State& state : *project.mutable_states())
      state.mutable_actions(1)->set_reward(-state.actions(1).reward());
  }
  FiniteInstance costs = InstanceOf(problem);
  ExpectAtMost(EstimateOf(costs, "exact"),
               EstimateOf(costs, "information_practical",
                          "penalty: ZERO truncation: 5"));
}

TEST(FiniteInstance, RefusesWhatIsTooLargeAndSolvesTheAlpOfFiftyBandits) {
  for (const int active : {1, 5}) {
    FiniteInstance instance = InstanceOf(SmallBandit(1, 50, 10, 0.9, active));
    for (const std::string method : {"exact", "information_exact"}) {
      const absl::Status status = RunMethod(instance, method).status();
      ExpectError(status, "1e+50 joint states",
                  absl::StatusCode::kResourceExhausted);
      ExpectError(status, "information_practical",
                  absl::StatusCode::kResourceExhausted);
    }
    // A bandit's knapsack has no integrality gap, so the two bounds are equal.
    EXPECT_NEAR(EstimateOf(instance, "alp").value(),
                EstimateOf(instance, "lagrangian").value(), 1e-6);
  }
}

// Identical copies all tie at the Lagrangian multipliers.
TEST(FiniteInstance, TheFittedSearchReachesTheInnerLpOnManyCopies) {
  FiniteInstance instance = InstanceOf(Parse<Problem>(R"pb(
    discount: 0.9
    constraints { budget: 8 }
    constraints { budget: 4 }
    projects {
      copies: 20
      states {
        actions {
          reward: 10
          usage: [ 0, 0 ]
          next: [ 0.7, 0.25, 0.05 ]
        }
      }
      states {
        actions {
          reward: 7
          usage: [ 0, 0 ]
          next: [ 0, 0.6, 0.4 ]
        }
        actions {
          reward: 5
          usage: [ 1, 0 ]
          next: [ 0.9, 0.1, 0 ]
        }
      }
      states {
        actions {
          reward: -2
          usage: [ 0, 0 ]
          next: [ 0, 0, 1 ]
        }
        actions {
          reward: -6
          usage: [ 2, 1 ]
          next: [ 1, 0, 0 ]
        }
      }
    }
    projects {
      copies: 30
      initial_state: 1
      states {
        actions {
          reward: 4
          usage: [ 0, 0 ]
          next: [ 0.75, 0.25 ]
        }
      }
      states {
        actions {
          usage: [ 0, 0 ]
          next: [ 0, 1 ]
        }
        actions {
          reward: -1
          usage: [ 1, 1 ]
          next: [ 1, 0 ]
        }
      }
    })pb"));
  const std::string common =
      "scenarios: 4 inner_horizon: DISCOUNTED coupling: SORTED iterations: "
      "5000 ";
  const double lagrangian = EstimateOf(instance, "lagrangian").value();
  EXPECT_GT(lagrangian - EstimateOf(instance, "information_practical",
                                    common + "penalty: FITTED")
                             .value(),
            0.9 * (lagrangian - EstimateOf(instance, "information_practical",
                                           common + "inner_solver: INNER_LP")
                                    .value()));
}

// [32] with every row written out, and a column for each copy's own states.
double FullAlp(const Problem& problem) {
  const BruteForce brute(problem);
  LinearProgram lp;
  const int copies = static_cast<int>(brute.start().size());
  for (int column = 0; column < 3 * copies; ++column)
    lp.AddColumn(-kInfinity, kInfinity,
                 brute.start()[column / 3] == column % 3 ? -1 : 0);
  for (const BruteForce::Joint& states : brute.states()) {
    for (const BruteForce::Joint& actions : brute.Actions(0, states)) {
      const double reward =
          brute.Residual([](int, const BruteForce::Joint&) { return 0.0; }, 0,
                         states, actions);
      std::vector<LinearProgram::Term> terms;
      for (int column = 0; column < 3 * copies; ++column) {
        const auto indicator = [column](int, const BruteForce::Joint& x) {
          return x[column / 3] == column % 3 ? 1.0 : 0.0;
        };
        const double coefficient =
            brute.Residual(indicator, 0, states, actions) - reward;
        if (std::abs(coefficient) > 1e-13)
          terms.push_back({column, coefficient});
      }
      lp.AddRow(-kInfinity, -reward, terms);
    }
  }
  EXPECT_TRUE(lp.Solve().ok());
  return -lp.objective();
}

TEST(Alp, RowGenerationAgreesWithTheFullLp) {
  for (int seed = 0; seed < 24; ++seed) {
    FiniteInstance instance = InstanceOf(SmallProblem(seed, false));
    EXPECT_NEAR(EstimateOf(instance, "alp").value(),
                FullAlp(SmallProblem(seed, false)), 1e-6)
        << seed;
  }
}

TEST(Alp, KeepsBellmanErrorsWithinTheirLimits) {
  FiniteInstance instance = InstanceOf(SmallBandit(2, 3, 4, 0.8));
  const Model& model = instance.model();
  const Alp alp = Must(SolveAlp(
      model, instance.knapsack(),
      OptionsOf("bellman_error_below: 0.5 bellman_error_above: 0.5").alp));
  const SeparablePenalty penalty(model, alp.value, Multipliers(1), true);
  for (int n = 0; n < model.num_projects(); ++n) {
    EXPECT_THAT(penalty.residuals.Row(n, kFirstNode),
                testing::Each(testing::DoubleNear(0, 0.5 + 1e-7)));
  }
  EXPECT_GT(alp.value.AtStart(model),
            EstimateOf(instance, "alp").value() + 1e-4);
  ExpectError(RunMethod(instance, "alp",
                        "bellman_error_below: 0.001 bellman_error_above: 0.001")
                  .status(),
              "no separable function");
}

// In Appendix C the Lagrangian bound is loose, and its exact relaxation tight.
TEST(Tightness, Theorem4HoldsInAppendixCWhereLemma2Fails) {
  FiniteInstance example =
      InstanceOf(Must(MakeThreeStateExample({}, RandomStream(0))));
  EXPECT_GT(
      EstimateOf(example, "lagrangian_tightness", "weights: UNIFORM").value(),
      1);
  FiniteInstance bandit = InstanceOf(SmallBandit(1, 3, 4, 0.9));
  EXPECT_GT(EstimateOf(bandit, "information_tightness").value(), 0);
  EXPECT_EQ(
      EstimateOf(example, "information_tightness", "weights: UNIFORM").value(),
      0);
}

// The relaxed optimum plays project 0 for ever, at a price between 1 and 2, and
// never visits project 1's second state, which is thus no candidate.
TEST(PrimalDual, PrefersCandidatesToUnvisitedStates) {
  FiniteInstance instance = InstanceOf(Parse<Problem>(R"pb(
    discount: 0.5
    constraints { sense: EXACTLY budget: 1 }
    projects {
      states {
        actions { usage: 0 next: 1 }
        actions { reward: 2 usage: 1 next: 1 }
      }
    }
    projects {
      states {
        actions {
          usage: 0
          next: [ 1, 0 ]
        }
        actions {
          reward: 1
          usage: 1
          next: [ 1, 0 ]
        }
      }
      states {
        actions {
          usage: 0
          next: [ 1, 0 ]
        }
        actions {
          reward: 9
          usage: 1
          next: [ 1, 0 ]
        }
      }
    })pb"));
  const GuidedSimulation simulation =
      Must(instance.Simulator(OptionsOf("multipliers: 1.5")));
  const ScorePolicy policy(
      instance.model(), instance.knapsack(),
      Must(PrimalDualScores(instance.model(), simulation.control)),
      simulation.control.multipliers);
  std::vector<int> actions(2);
  ASSERT_TRUE(policy.Choose(kFirstNode, {0, 1}, absl::MakeSpan(actions)).ok());
  EXPECT_THAT(actions, testing::ElementsAre(1, 2));
  ASSERT_TRUE(
      simulation.greedy.Choose(kFirstNode, {0, 1}, absl::MakeSpan(actions))
          .ok());
  EXPECT_THAT(actions, testing::ElementsAre(0, 3));
}

// A trap of -1e12 a period can be reached, and is avoided.
TEST(Exact, IsNotMisledByAHugeValueElsewhere) {
  FiniteInstance instance(
      Must(Model::Create(Parse<Problem>(
          "discount: 0.99 projects { states { actions { reward: 1 next: [1, 0] "
          "} actions { reward: 2 next: [0, 1] } } "
          "states { actions { reward: -1e12 next: [0, 1] } } }"))),
      RandomStream(1));
  for (const std::string method : {"exact", "lagrangian", "alp"})
    EXPECT_NEAR(EstimateOf(instance, method).value(), 100, 1e-7) << method;
}

TEST(Exact, DeclinesWhereHugeRewardsCancel) {
  FiniteInstance instance = InstanceOf(Parse<Problem>(
      "horizon: 3 projects { states { actions { reward: 1e15 next: 1 } } } "
      "projects { states { actions { reward: -1e15 next: 1 } } } projects { "
      "states { actions { reward: 0.3 next: 1 } } }"));
  ExpectError(RunMethod(instance, "exact").status(), "not exact",
              absl::StatusCode::kFailedPrecondition);
  EXPECT_GE(EstimateOf(instance, "lagrangian").value(), 0.9);
}

// Only the price 0 leaves the attractive action worth taking.
TEST(FiniteInstance, AHugeUsageGetsItsTinyPrice) {
  FiniteInstance instance = InstanceOf(
      Parse<Problem>("discount: 0.5 constraints { budget: 1 } projects { "
                     "states { actions { reward: 1 usage: 0.5 next: 1 } "
                     "actions { reward: 2 usage: 1e11 next: 1 } } }"));
  EXPECT_NEAR(EstimateOf(instance, "lagrangian").value(), 2, 1e-6);
}

TEST(FiniteInstance, ATimeLimitLeavesValidBoundsOrNothing) {
  const Problem problem = SmallBandit(1, 3, 4, 0.9);
  FiniteInstance unhurried = InstanceOf(problem);
  const double best = EstimateOf(unhurried, "lagrangian").value();
  FiniteInstance instance = InstanceOf(problem);
  const Limits past(-1);
  const Outcome bound = Must(RunMethod(instance, "lagrangian"));
  EXPECT_EQ(bound.stop_reason, TIME_LIMIT);
  EXPECT_GT(bound.estimate.value(), best);
  for (const std::string method :
       {"exact", "alp", "information_exact", "information_practical",
        "greedy_policy", "whittle_policy"})
    EXPECT_TRUE(absl::IsDeadlineExceeded(RunMethod(instance, method).status()))
        << method;
}

}  // namespace
}  // namespace wcdp
