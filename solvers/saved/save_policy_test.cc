#include "solvers/saved/save_policy.h"

#include <cmath>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "models/common/message_file.h"
#include "models/common/testing.h"
#include "models/network/hub_and_spoke.h"
#include "solvers/saved/loaded_policy.h"
#include "solvers/solve.h"
#include "tests/support/brute_force.h"
#include "tests/support/run_method.h"
#include "tests/support/small_problems.h"

namespace wcdp {
namespace {

template <typename ModelType, typename Message>
Solution SolveBy(const Message& message,
                 const std::vector<std::string>& methods,
                 const std::string& changes = "") {
  const Family& family = FamilyOf<ModelType>();
  return Must(Solve(Must(ModelType::Create(message)),
                    {.methods = RequestMethods(
                         family, methods,
                         Override(family.defaults, Parse<Settings>(changes))),
                     .scenarios = RandomStream(1),
                     .exact = {.policy = true}}));
}

// As a user would have it: from its text.
std::unique_ptr<LoadedPolicy> Reload(const SavedPolicy& saved) {
  SavedPolicy read;
  EXPECT_TRUE(ParseMessage(ToJson(saved), &read).ok());
  return Must(LoadedPolicy::Load(read));
}

double TrueValue(const Problem& problem, const LoadedPolicy& policy) {
  const BruteForce brute(problem);
  return brute.PolicyValue([&](int period, const BruteForce::Joint& states) {
    const Decision decision = Must(policy.Act(period, states));
    BruteForce::Joint actions(decision.actions().begin(),
                              decision.actions().end());
    EXPECT_TRUE(brute.IsFeasible(period, states, actions));
    return actions;
  });
}

TEST(SavePolicy, EachFinitePolicyIsWorthWhatItsBracketSays) {
  std::vector<Problem> problems = {SmallBandit(1, 4, 4, 0.7, 2),
                                   SmallBandit(2, 5, 2, 0.9, 1)};
  for (int seed = 0; seed < 40; ++seed)
    problems.push_back(SmallProblem(seed / 2, /*finite=*/seed % 2 == 1));
  int checked = 0, fluid = 0, by_demand = 0;
  for (const Problem& problem : problems) {
    const Solution solution =
        SolveBy<Model>(problem, {}, "scenarios: 4 effort: 0.05");
    const BruteForce brute(problem);
    const double optimum = brute.Optimum()(0, brute.start());
    const SavedPolicy best = Must(SavePolicy(problem, solution));
    EXPECT_EQ(best.method(), "optimal_policy");
    EXPECT_NEAR(TrueValue(problem, *Reload(best)), optimum, 1e-8);
    for (const Line& line : solution.lines) {
      if (line.role != Role::kPolicy) continue;
      const SavedPolicy saved = Must(SavePolicy(problem, solution, line.label));
      const double value = TrueValue(problem, *Reload(saved));
      // An LP for each joint state can be too dear.
      if (line.label == "lp_update_policy" && line.figure().samples > 0)
        continue;
      fluid += saved.has_lp_update();
      by_demand += saved.has_demand();
      EXPECT_NEAR(saved.bracket().policy().value(), value, 1e-8) << line.label;
      EXPECT_NEAR(saved.bracket().gap().value(), optimum - value, 1e-8);
      ++checked;
    }
  }
  EXPECT_GE(checked, 2 * problems.size() + 4);
  EXPECT_GE(fluid, 10);
  EXPECT_GE(by_demand, 3);
}

TEST(SavePolicy, ARolloutIsWorthWhatItsBracketSaysAndNeedsItsOffsets) {
  int unlike_its_base = 0;
  for (int seed = 0; seed < 20; ++seed) {
    const Problem problem = SmallBandit(seed, 4, 4, 0.9, 2);
    const Solution solution = SolveBy<Model>(
        problem, {"exact", "demand_policy", "rollout_policy"}, "effort: 0.05");
    SavedPolicy saved = Must(SavePolicy(problem, solution, "rollout_policy"));
    const double value = TrueValue(problem, *Reload(saved));
    EXPECT_NEAR(saved.bracket().policy().value(), value, 1e-7) << seed;
    saved.mutable_demand()->mutable_periods(0)->clear_offsets();
    ExpectError(LoadedPolicy::Load(saved).status(),
                "periods[0]: offsets has length 0; it must have 16");
    saved.mutable_demand()->clear_rollout();
    unlike_its_base += TrueValue(problem, *Reload(saved)) != value;
  }
  EXPECT_GE(unlike_its_base, 5);
}

// In period 0 the best allowed action is "late", and in period 1 "early".
TEST(SavePolicy, ActionsKeepTheirNumbersAndNames) {
  const auto problem = Parse<Problem>(R"pb(
    horizon: 2
    projects {
      states {
        actions { name: "never" reward: -inf next: 1 }
        actions { name: "ruin" reward: -1e11 next: 1 }
        actions {
          name: "early"
          next: 1
          by_period { reward: -inf }
          by_period { reward: 5 }
        }
        actions { name: "late" reward: 2 next: 1 }
      }
    })pb");
  const Solution solution = SolveBy<Model>(problem, {});
  for (const std::string label : {"", "greedy_policy", "myopic_policy"}) {
    const auto policy = Reload(Must(SavePolicy(problem, solution, label)));
    EXPECT_EQ(Must(policy->Act(0, {0})).ShortDebugString(),
              R"(actions: 3 action_names: "late" period: 0)");
    EXPECT_EQ(Must(policy->Act(1, {0})).ShortDebugString(),
              R"(actions: 2 action_names: "early" period: 1)");
    ExpectError(policy->Act(2, {0}).status(), "period is 2");
    ExpectError(policy->Act(0, {1}).status(), "states[0] is 1");
    ExpectError(policy->Act(0, {0, 0}).status(), "states has length 2");
  }
}

// Both copies in state 1 would need more than the budget.
TEST(SavePolicy, AStateWithNoFeasibleActionIsAnError) {
  const auto problem = Parse<Problem>(
      "discount: 0.5 constraints { budget: 1 } projects { copies: 2 states { "
      "actions { usage: 0 next: [1, 0] } actions { reward: 1 usage: 0 next: "
      "[0, 1] } } states { actions { usage: 1 next: [1, 0] } } }");
  const auto policy =
      Reload(Must(SavePolicy(problem, SolveBy<Model>(problem, {"exact"}))));
  const Decision first = Must(policy->Act(0, {0, 0}));
  EXPECT_EQ(first.actions(0) + first.actions(1), 1);
  ExpectError(policy->Act(0, {1, 1}).status(), "meet the constraints",
              absl::StatusCode::kFailedPrecondition);
}

TEST(SavePolicy, ANetworksPolicyEarnsWhatItsBracketSays) {
  const Network network = Must(MakeHubAndSpoke(
      Parse<HubAndSpoke>("spokes: 2 periods: 20 load: 1.6"), RandomStream(1)));
  const Solution solution = SolveBy<NetworkModel>(
      network, {"lagrangian", "pair_policy", "lagrangian_policy", "dlp_policy"},
      "solves: 1 scenarios: 2000");
  for (const std::string label :
       {"pair_policy", "lagrangian_policy", "dlp_policy"}) {
    const auto policy = Reload(Must(SavePolicy(network, solution, label)));
    // The distribution of the seats left, period by period.
    std::map<std::vector<int>, double> chances = {
        {{network.capacities().begin(), network.capacities().end()}, 1}};
    double revenue = 0;
    for (int t = 0; t < network.periods_size(); ++t) {
      auto next = chances;
      for (const auto& [seats, chance] : chances) {
        const Decision decision = Must(policy->Act(t, seats));
        for (int j = 0; j < network.itineraries_size(); ++j) {
          if (decision.actions(j) == 0) continue;
          const double sold = chance * network.periods(t).probabilities(j);
          std::vector<int> left = seats;
          for (const int leg : network.itineraries(j).legs()) --left[leg];
          next[seats] -= sold;
          next[left] += sold;
          revenue += sold * network.itineraries(j).fare();
        }
      }
      chances = next;
    }
    ExpectSameMean(solution.Find(label)->outcome.estimate, SampleMean(revenue));
    EXPECT_EQ(policy->saved().bracket().policy().value(),
              solution.Find(label)->figure().value);
    ExpectError(policy->Act(0, {1}).status(), "each of the 4 legs");
    ExpectError(policy->Act(0, {0, 0, 0, 99}).status(), "states[3] is 99");
  }
  SavedPolicy damaged = Must(SavePolicy(network, solution, "pair_policy"));
  damaged.mutable_pair_prices()->mutable_splits()->add_periods();
  ExpectError(LoadedPolicy::Load(damaged).status(),
              "pair_prices: splits: values has length 0");
  ExpectError(
      SavePolicy(network, SolveBy<NetworkModel>(network, {"dlp_policy"}))
          .status(),
      "solves is 5", absl::StatusCode::kFailedPrecondition);
}

// Worked by hand. The scores favour both copies' action 1, but together those
// lose 2 * 3 * 1 * 1; the copy that gains less then gives way.
TEST(LoadedPolicy, WeighsInteractionsAndRefusesDamagedOnes) {
  auto saved = Parse<SavedPolicy>(R"pb(
    format_version: 1
    problem {
      discount: 0.5
      projects {
        states {
          actions { next: 1 }
          actions { next: 1 }
        }
      }
      projects {
        states {
          actions { next: 1 }
          actions { next: 1 }
        }
      }
    }
    interactions {
      scores {
        projects { periods { values: [ 0, 1 ] } }
        projects { periods { values: [ 0, 7 ] } }
        prices { periods {} }
      }
      loads { periods { values: [ 0, 1 ] } }
      loads { periods { values: [ 0, 1 ] } }
      weights { periods { values: -3 } }
    })pb");
  EXPECT_THAT(Must(Reload(saved)->Act(0, {0, 0})).actions(),
              testing::ElementsAre(0, 1));
  auto& weights = *saved.mutable_interactions()->mutable_weights();
  weights.mutable_periods(0)->set_values(0, 1e100);
  ExpectError(LoadedPolicy::Load(saved).status(), "weights: values has 1e+100");
  weights.mutable_periods(0)->set_values(0, 1);
  weights.mutable_periods(0)->add_values(1);
  ExpectError(LoadedPolicy::Load(saved).status(),
              "loads[0]: values has length 2; it must have 4");
  weights.mutable_periods(0)->mutable_values()->Resize(9, 1);
  ExpectError(LoadedPolicy::Load(saved).status(), "weights has 9 factors");
  weights.clear_periods();
  ExpectError(LoadedPolicy::Load(saved).status(), "weights: periods is empty");
}

// Worked by hand. The first copy's state is the demand, and the forecast is
// twice that. The second copy's action 1 earns 1 now, and leads to a state
// whose slope is -3. At a discount of 0.5 it is then worth 1 - 3 times the
// demand.
TEST(LoadedPolicy, FollowsTheDemandAndRefusesADamagedRule) {
  auto saved = Parse<SavedPolicy>(R"pb(
    format_version: 1
    problem {
      discount: 0.5
      projects {
        states { actions { next: [ 0.5, 0.5 ] } }
        states { actions { next: [ 0.5, 0.5 ] } }
      }
      projects {
        states {
          actions { next: [ 1, 0 ] }
          actions { next: [ 0, 1 ] }
        }
        states { actions { next: [ 1, 0 ] } }
      }
    }
    demand {
      scores {
        projects { periods { values: [ 0, 0 ] } }
        projects { periods { values: [ 0, 1, 0 ] } }
        prices { periods {} }
      }
      discount: 0.5
      periods { loads: 0 slopes: 1 }
    })pb");
  SavedPolicy::DemandRule& rule = *saved.mutable_demand();
  for (int i = 0; i < 2; ++i)
    rule.add_tables()->mutable_values()->Resize(4 * 12, 0);
  rule.mutable_tables(0)->set_values(12, 1);
  rule.mutable_tables(1)->set_values(3 * 12, -3);
  SavedPolicy::DemandRule::Period& period = *rule.mutable_periods(0);
  period.mutable_centres()->Resize(12, 0);
  period.mutable_drifts()->Resize(12, 0);
  period.mutable_carry()->Resize(12 * 12, 0);
  period.set_carry(0, 2);
  EXPECT_THAT(Must(Reload(saved)->Act(0, {0, 0})).actions(),
              testing::ElementsAre(0, 1));
  EXPECT_THAT(Must(Reload(saved)->Act(0, {1, 0})).actions(),
              testing::ElementsAre(0, 0));

  period.set_carry(0, NAN);
  ExpectError(LoadedPolicy::Load(saved).status(), "periods[0]: carry has nan");
  period.add_centres(0);
  ExpectError(LoadedPolicy::Load(saved).status(),
              "centres has length 13; it must have 12");
  period.set_slopes(2);
  ExpectError(LoadedPolicy::Load(saved).status(),
              "among the 2 tables, and one is 2");
  rule.mutable_tables(1)->add_values(0);
  ExpectError(LoadedPolicy::Load(saved).status(),
              "tables[1]: values has length 49");
  rule.clear_periods();
  ExpectError(LoadedPolicy::Load(saved).status(), "demand: periods is empty");
}

TEST(LoadedPolicy, RefusesADamagedMessage) {
  const Problem problem = SmallBandit(1, 2, 2, 0.5);
  const Solution solution = SolveBy<Model>(problem, {});
  const SavedPolicy table = Must(SavePolicy(problem, solution));
  const SavedPolicy scores =
      Must(SavePolicy(problem, solution, "greedy_policy"));
  const auto expect = [](SavedPolicy saved, const auto& damage,
                         const std::string& message) {
    damage(saved);
    ExpectError(LoadedPolicy::Load(saved).status(), message);
  };
  expect(
      table, [](auto& p) { p.set_format_version(2); }, "newer release");
  expect(
      table, [](auto& p) { p.clear_problem(); }, "needs its problem");
  expect(
      table, [](auto& p) { p.clear_table(); }, "needs scores, interactions,");
  expect(
      table,
      [](auto& p) { p.mutable_table()->mutable_periods(0)->set_choices(0, 9); },
      "choices has 9");
  expect(
      table,
      [](auto& p) { p.mutable_table()->mutable_periods(0)->add_choices(0); },
      "choices has length 5");
  expect(
      scores, [](auto& p) { p.mutable_scores()->add_projects(); },
      "projects has length 3");
  expect(
      scores, [](auto& p) { p.mutable_scores()->clear_prices(); },
      "prices: periods is empty");
  expect(
      scores,
      [](auto& p) {
        p.mutable_scores()->mutable_projects(1)->mutable_periods(0)->set_values(
            0, NAN);
      },
      "projects[1]: values has nan");
}

}  // namespace

}  // namespace wcdp
