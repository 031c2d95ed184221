// Signals, costs, terminal values and budgets that carry over, end to end.

#include "tests/stress/features.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "api/wcdp.h"
#include "models/common/testing.h"
#include "models/finite/model.h"
#include "tests/support/plain_problem.h"
#include "tests/support/small_problems.h"
#include "tests/support/true_optimum.h"

namespace wcdp {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Kind = MethodResult::Kind;

constexpr auto kDeclined = absl::StatusCode::kFailedPrecondition;

absl::StatusOr<SolveResult> SolveBy(const Problem& problem,
                                    const std::vector<std::string>& methods,
                                    const std::string& settings = "") {
  return Solve(problem,
               {.methods = methods, .settings = Parse<Settings>(settings)});
}

Interval ValueBy(const Problem& problem, const std::string& method,
                 const std::string& settings = "") {
  return Must(SolveBy(problem, {method}, settings)).methods[0].estimate;
}

Problem Weather() { return Must(ReadProblem("examples/weather.json")); }

// Of 25 volunteers at most 5 are asked in a period. One coin says for all of
// them whether the task suits, and whoever does it then rests for a while.
Problem SharedCoin() {
  return Parse<Problem>(R"pb(
    criterion: AVERAGE
    signal {
      states {
        name: "good"
        next: [ 0.5, 0.5 ]
      }
      states {
        name: "bad"
        next: [ 0.5, 0.5 ]
      }
    }
    constraints { budget: 5 }
    projects {
      copies: 25
      states {
        actions {
          usage: 0
          next: [ 1, 0 ]
        }
        actions {
          usage: 1
          by_signal {
            reward: 0.999
            next: [ 0.001, 0.999 ]
          }
          by_signal { next: [ 1, 0 ] }
        }
      }
      states {
        actions {
          usage: 0
          next: [ 0.2, 0.8 ]
        }
      }
    })pb");
}

// Three customers are new, deciding, buying or gone. Four adverts must last.
Problem Campaign() {
  return Parse<Problem>(R"pb(
    horizon: 4
    constraints { total_budget: 4 }
    projects {
      copies: 3
      states {
        actions {
          usage: 0
          next: [ 0, 1, 0, 0 ]
        }
        actions {
          usage: 1
          next: [ 0, 1, 0, 0 ]
        }
      }
      states {
        actions {
          usage: 0
          next: [ 0, 0.2, 0.1, 0.7 ]
        }
        actions {
          usage: 1
          next: [ 0, 0.2, 0.6, 0.2 ]
        }
      }
      states {
        actions {
          reward: 50
          usage: 0
          next: [ 0, 0, 0, 1 ]
        }
      }
      states {
        actions {
          usage: 0
          next: [ 0, 0, 0, 1 ]
        }
      }
    })pb");
}

// With all features but costs, and a feasible action in every state.
Problem Everything(int seed) {
  Problem problem = SmallBandit(seed, 3, 3, 0.9);
  problem.set_horizon(4);
  problem.mutable_constraints(0)->set_sense(Problem::Constraint::AT_MOST);
  return WithCarryOver(WithTerminalValues(WithSignal(problem, seed), seed),
                       seed);
}

TEST(SignalTest, GivesTheReferenceValues) {
  EXPECT_NEAR(ValueBy(Weather(), "exact").value, 45.181225, 1e-6);
  EXPECT_NEAR(TrueOptimum(Weather()), 45.181225, 1e-6);
  for (const std::string solver : {"ONE_LP", "DECOMPOSITION"})
    EXPECT_NEAR(ValueBy(Weather(), "lagrangian",
                        "keep_misfits: true lagrangian_solver: " + solver)
                    .value,
                49.641557, 1e-6);
  EXPECT_NEAR(ValueBy(SharedCoin(), "exact").value, 2.464612, 1e-6);
  // Every good day's budget is used, on average.
  EXPECT_NEAR(ValueBy(SharedCoin(), "lagrangian").value, 0.5 * 5 * 0.999, 1e-9);
}

TEST(SignalTest, SampledLinesBracketTheOptimumInsideTheLagrangianBound) {
  const double lagrangian = ValueBy(Weather(), "lagrangian").value;
  const SolveResult result = Must(SolveBy(
      Weather(),
      {"information_exact", "information_trained", "information_practical",
       "demand_policy", "rollout_policy", "fitted_policy", "greedy_policy"},
      "exact_control: false effort: 0.2"));
  for (const MethodResult& line : result.methods) {
    const double lead = line.estimate.value - 45.181225;
    EXPECT_GT(line.kind == Kind::kUpperBound ? lead : -lead,
              -4 * line.estimate.standard_error)
        << line.method;
    EXPECT_LT(std::abs(lead), 0.5 * (lagrangian - 45.181225)) << line.method;
  }
}

// With one copy and no budget the Lagrangian value is optimal, so its penalty
// must take from foresight of the signal exactly what that could gain.
TEST(SignalTest, RevealingTheSignalGainsNothingUnderTheOptimalPenalty) {
  Problem problem = Weather();
  problem.mutable_constraints(0)->clear_budget_by_signal();
  problem.mutable_constraints(0)->set_budget(100);
  EXPECT_NEAR(ValueBy(problem, "information_signal", "scenarios: 8").value,
              TrueOptimum(problem), 1e-6);
}

// All moves are certain but the signal's, so the two inner LPs are one.
TEST(SignalTest, RevealingTheSignalIsRevealingAllWhereNothingElseIsRandom) {
  const Problem problem = Parse<Problem>(R"pb(
    horizon: 6
    discount: 0.9
    signal {
      states { next: [ 0.7, 0.3 ] }
      states { next: [ 0.4, 0.6 ] }
    }
    constraints { budget: 1 carry_over: true }
    projects {
      copies: 5
      states {
        actions {
          usage: 0
          next: [ 1, 0 ]
        }
        actions {
          usage: 1
          next: [ 0, 1 ]
          by_signal { reward: 1 }
          by_signal { reward: 4 }
        }
      }
      states {
        actions {
          usage: 0
          by_signal { next: [ 1, 0 ] }
          by_signal { next: [ 0, 1 ] }
        }
      }
    })pb");
  const std::string settings =
      "scenarios: 50 policy_control: false exact_control: false penalty: "
      "LAGRANGIAN inner_solver: INNER_LP";
  const double revealed =
      ValueBy(problem, "information_signal", settings).value;
  EXPECT_NEAR(revealed,
              ValueBy(problem, "information_practical", settings).value, 1e-7);
  EXPECT_LT(revealed, ValueBy(problem, "lagrangian").value - 0.01);
}

TEST(SignalTest, ThePenaltyOfTheOptimalValueLeavesNoNoise) {
  const Interval bound =
      ValueBy(Weather(), "information_exact", "penalty: OPTIMAL scenarios: 8");
  EXPECT_NEAR(bound.value, 45.181225, 1e-6);
  EXPECT_LT(bound.standard_error, 1e-6);
}

TEST(SignalTest, ALongRunHasTheExactMean) {
  const Interval value =
      ValueBy(SharedCoin(), "greedy_policy", "exact_control: false");
  EXPECT_GT(value.standard_error, 0);
  EXPECT_NEAR(value.value, 2.464612, 4 * value.standard_error);
}

// Once in 100,000 periods a storm breaks all machines, and the one crew needs
// long to mend them. Each machine's own risk is small beside its wear.
TEST(SignalTest, TheIntervalAllowsForARareSignalThatStrikesAll) {
  const Problem problem = Parse<Problem>(R"pb(
    horizon: 60
    signal {
      states { next: [ 0.99999, 0.00001 ] }
      states { next: [ 1, 0 ] }
    }
    constraints { budget: 20 }
    projects {
      copies: 900
      states {
        actions {
          reward: 1
          usage: 0
          by_signal { next: [ 0.99, 0.01 ] }
          by_signal { next: [ 0, 1 ] }
        }
      }
      states {
        actions {
          usage: 0
          next: [ 0, 1 ]
        }
        actions {
          usage: 1
          next: [ 1, 0 ]
        }
      }
    })pb");
  Problem calm = problem;
  calm.mutable_signal()->mutable_states(0)->set_next(0, 1);
  calm.mutable_signal()->mutable_states(0)->set_next(1, 0);
  // Its price hides the storm from the control variate.
  const std::string settings = "policy_scenarios: 200 multipliers: 0";
  const Interval value = ValueBy(problem, "greedy_policy", settings),
                 usual = ValueBy(calm, "greedy_policy", settings);
  // A storm in the first half costs at least 900 - 20 t in each of 30 periods.
  const double expected_loss = 30 * 0.00001 * (30 * 600 - 900);
  EXPECT_GT(value.value - value.low, expected_loss);
  EXPECT_LT(usual.value - usual.low, expected_loss);
}

TEST(CarryOverTest, ATotalBudgetBeatsAnEvenSplit) {
  EXPECT_NEAR(ValueBy(Campaign(), "exact").value, 105.2, 1e-9);
  Problem even = Campaign();
  even.mutable_constraints(0)->clear_total_budget();
  even.mutable_constraints(0)->set_budget(1);
  EXPECT_NEAR(ValueBy(even, "exact").value, 55.2, 1e-9);
}

TEST(CarryOverTest, TheUtilityHasItsLagrangianBounds) {
  Problem utility = Must(ReadProblem("examples/utility"));
  EXPECT_NEAR(ValueBy(utility, "lagrangian").value, 13'069'101.03, 0.1);
  utility.mutable_constraints(0)->set_carry_over(false);
  EXPECT_NEAR(ValueBy(utility, "lagrangian").value, 13'094'456.56, 0.1);
}

TEST(CarryOverTest, ManyCopiesAreCounted) {
  Problem problem = Campaign();
  problem.mutable_projects(0)->set_copies(12);
  problem.mutable_constraints(0)->set_total_budget(14);
  // All twelve get an advert, and two of those who are then still deciding.
  const double none = std::pow(0.8, 12), one = 12 * 0.2 * std::pow(0.8, 11);
  const double truth =
      50 * (12 * 0.6 + 12 * 0.2 * 0.1 + 0.5 * (2 - 2 * none - one));
  const SolveResult result =
      Must(SolveBy(problem, {"exact"}, "work_limit: 1e13"));
  EXPECT_NEAR(result.methods[0].estimate.value, truth, 1e-8);
  EXPECT_TRUE(result.policy->has_count_table());
  std::vector<int> states(12, 3);
  states[4] = states[7] = states[9] = 1;
  const Decision decision =
      Must(Must(Agent::Create(*result.policy))
               .ActIn({.period = 2, .balances = {2}}, states));
  EXPECT_EQ(std::ranges::count(decision.actions(), 1), 2);
}

TEST(CarryOverTest, TheOptimisersAgree) {
  for (int seed = 0; seed < 12; ++seed) {
    const Problem problem = Everything(seed);
    const double optimum = TrueOptimum(problem);
    const double lagrangian =
        ValueBy(problem, "lagrangian", "lagrangian_solver: ONE_LP").value;
    EXPECT_NEAR(ValueBy(problem, "exact").value, optimum, 1e-9) << seed;
    EXPECT_GE(lagrangian, optimum - 1e-9) << seed;
    EXPECT_NEAR(
        ValueBy(problem, "lagrangian", "lagrangian_solver: DECOMPOSITION")
            .value,
        lagrangian, 1e-6)
        << seed;
    for (const std::string penalty : {"LAGRANGIAN", "ZERO"}) {
      const std::string settings =
          "scenarios: 100 policy_control: false exact_control: false patience: "
          "200 penalty: " +
          penalty;
      const Interval by_lp = ValueBy(problem, "information_practical",
                                     settings + " inner_solver: INNER_LP");
      const Interval by_search =
          ValueBy(problem, "information_practical", settings);
      EXPECT_GE(by_lp.value + 4 * by_lp.standard_error, optimum - 1e-9) << seed;
      EXPECT_GE(by_search.value, by_lp.value - 1e-7) << seed;
      EXPECT_LE(by_search.value, by_lp.value + 2e-3 * std::abs(optimum))
          << seed;
    }
  }
}

TEST(CarryOverTest, APriceThatWouldRiseIsRaised) {
  // At these prices a balance could be bought for nothing, and sold later.
  const Interval bound =
      ValueBy(Campaign(), "lagrangian", "multipliers: [ 0, 100, 100, 100 ]");
  EXPECT_THAT(bound.note, HasSubstr("were raised"));
  EXPECT_NEAR(bound.value,
              ValueBy(Campaign(), "lagrangian", "multipliers: 100").value,
              1e-9);
}

TEST(FeaturesTest, AUsersPolicySeesTheSignalAndTheBalance) {
  const Problem problem = Everything(1);
  const SolveResult solved = Must(SolveBy(problem, {"exact"}));
  const Agent optimal = Must(Agent::Create(*solved.policy));
  const Assessment assessed =
      Must(AssessSituatedPolicy(problem, [&](uint64_t /*seed*/) {
        return [agent = optimal](const Situation& situation,
                                 const std::vector<int>& states) mutable {
          const Decision decision = Must(agent.ActIn(situation, states));
          return std::vector<int>(decision.actions().begin(),
                                  decision.actions().end());
        };
      }));
  EXPECT_NEAR(assessed.policy.value, TrueOptimum(problem),
              4 * assessed.policy.standard_error + 1e-9);
  ExpectError(Agent(optimal).Act(0, {0, 0, 0}).status(), "signal is missing");
  ExpectError(
      Agent(optimal).ActIn({.period = 1, .signal = 0}, {0, 0, 0}).status(),
      "balances is missing");
}

// ONE_LP gives each project its own columns.
TEST(FeaturesTest, PoolingAlikeProjectsKeepsTheLagrangianBound) {
  Problem problem = Must(ReadProblem("examples/roofs"));
  for (int n = 0; n < 30; ++n) {
    Problem::Project& more = *problem.add_projects() = problem.projects(n);
    more.set_initial_state(n % 3);
  }
  const double apart =
      ValueBy(problem, "lagrangian", "lagrangian_solver: ONE_LP").value;
  EXPECT_NEAR(ValueBy(problem, "lagrangian").value, apart, 1e-9 * apart);
}

TEST(FeaturesTest, AMethodSaysWhatItDoesNotTake) {
  for (const char* method : {"alp", "rivals_policy", "lp_update_policy",
                             "whittle_policy", "gap_guarantee"})
    ExpectError(SolveBy(Weather(), {method}).status(),
                "does not take a signal; these do: exact, lagrangian",
                kDeclined);
  for (const char* method : {"alp", "information_exact", "primal_dual_policy"})
    ExpectError(SolveBy(Campaign(), {method}).status(),
                "does not take a budget that carries over", kDeclined);
  ExpectError(SolveBy(Campaign(), {"information_signal"}).status(),
              "needs a signal", kDeclined);
  ExpectError(
      SolveBy(Weather(), {"information_practical"}, "penalty: ALP").status(),
      "does not take a signal", kDeclined);
  ExpectError(
      SolveBy(Campaign(), {"information_practical"}, "kept_constraints: '0'")
          .status(),
      "does not take a budget", kDeclined);
}

TEST(CostTest, EveryLineIsTheMirrorOfThatInRewards) {
  const SolveOptions options{
      .settings =
          Parse<Settings>("rounds: 20 effort: 0.1 exact_control: false")};
  const Problem problem = SmallBandit(1, 12, 4, 0.8, 3);
  const SolveResult gains = Must(Solve(problem, options)),
                    costs = Must(Solve(InCosts(problem), options));
  ASSERT_EQ(costs.methods.size(), gains.methods.size());
  for (int i = 0; i < gains.methods.size(); ++i) {
    EXPECT_EQ(costs.methods[i].estimate.value,
              -gains.methods[i].estimate.value);
    EXPECT_DOUBLE_EQ(costs.methods[i].estimate.low,
                     -gains.methods[i].estimate.high);
    EXPECT_EQ(costs.methods[i].kind, gains.methods[i].kind == Kind::kLowerBound
                                         ? Kind::kUpperBound
                                         : Kind::kLowerBound);
  }
  EXPECT_EQ(costs.best_policy, gains.best_policy);
  EXPECT_EQ(costs.gap.value_or(Interval()).high,
            gains.gap.value_or(Interval{.high = 1}).high);
  EXPECT_TRUE(costs.policy->bracket().in_costs());
}

TEST(TerminalValueTest, IsDiscountedByTheWholeHorizonAndSharesItsStages) {
  const Problem problem = Parse<Problem>(R"pb(
    horizon: 10000
    discount: 0.9999
    projects {
      states {
        terminal_cost: 8
        actions {
          cost: 1
          next: [ 0.25, 0.75 ]
        }
      }
      states {
        terminal_cost: -4
        actions {
          cost: 1
          next: [ 0.25, 0.75 ]
        }
      }
    })pb");
  const double last = std::pow(0.9999, 10000);
  EXPECT_NEAR(ValueBy(problem, "exact").value, (1 - last) / 0.0001 - last,
              1e-6);
  EXPECT_EQ(Must(Model::Create(problem)).projects()[0].stages.size(), 2);
}

TEST(FeaturesTest, MistakesAreNamed) {
  const std::string signal =
      "signal { states { next: [ 1, 0 ] } states { name: 'wet' next: [ 0, 1 ] "
      "} initial_state: 1 }";
  const auto project = [](const std::string& action,
                          const std::string& state = "") {
    return " projects { states { " + state + " actions { next: 1 " + action +
           " } } }";
  };
  const std::string used = project("usage: 1");
  for (const auto& [text, message] :
       std::vector<std::pair<std::string, std::string>>{
           {"horizon: 1" + project("reward: 1") + project("cost: 1"),
            "projects[1]: has a cost, after a reward"},
           {"horizon: 1" + project("cost: 1", "terminal_reward: 1"),
            "states[0]: has a reward, after a cost"},
           {"horizon: 1" + project("cost: inf"),
            "every action has a cost of Infinity"},
           {"horizon: 1" + project("cost: -inf"),
            "cost is -inf; it must be a finite number, or Infinity"},
           {"discount: 0.5" + project("", "terminal_reward: 1"),
            "terminal values need a horizon"},
           {"horizon: 1" + project("by_signal {}"), "by_signal needs a signal"},
           {"horizon: 1 " + signal + project("by_signal {}"),
            "by_signal has length 1"},
           {"horizon: 1 " + signal +
                project("by_signal {} by_signal { next: 2 }"),
            "by_signal[1]: next sums to 2"},
           {"horizon: 1 " + signal +
                project("by_signal { reward: 1 } by_signal {} by_period { "
                        "reward: 2 }"),
            "both give the same field"},
           {"horizon: 1 signal { states { next: [ 1, 0 ] } }" + project(""),
            "signal: states[0]: next has length 2"},
           {"horizon: 1 signal {}" + project(""), "signal: has 0 states"},
           {absl::StrCat(
                "horizon: 1 constraints { budget_by_signal: [ 1, 0 ] } ",
                signal, used),
            "cannot be met in period 0 under signal 'wet'"},
           {absl::StrCat(
                "horizon: 2 constraints { budget_by_period_and_signal: 1 } ",
                signal, used),
            "has length 1"},
           {"discount: 0.5 constraints { total_budget: 1 }" + used,
            "total_budget needs a horizon"},
           {"horizon: 1 constraints { budget: 1 carry_over: true sense: "
            "EXACTLY }" +
                used,
            "needs the sense AT_MOST"},
           {"horizon: 1 constraints { budget: 1 total_budget: 1 }" + used,
            "give exactly one of"},
           {"horizon: 3 constraints { total_budget: 2 }" + used,
            "cannot be met in period 2"}})
    ExpectError(Model::Create(Parse<Problem>(text)).status(), message);
  // A signal that never comes asks nothing.
  EXPECT_THAT(
      Must(Model::Create(Parse<Problem>(
               "horizon: 3 constraints { budget_by_signal: [ 0, 1 ] } " +
               signal + used)))
          .constraints()[0]
          .budgets,
      ElementsAre(0, 1));
}

}  // namespace
}  // namespace wcdp
