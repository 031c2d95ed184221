#include "solvers/finite/policies/indices/whittle.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "models/common/testing.h"
#include "models/finite/identical_arms.h"
#include "solvers/finite/mdp/priced_project.h"
#include "tests/support/brute_force.h"
#include "tests/support/small_problems.h"

namespace wcdp {
namespace {

// Whether acting is optimal in each state at this price, by value iteration.
std::vector<bool> ActiveAt(const Problem& problem, double price) {
  const BruteForce brute(problem);
  const BruteForce::Value value =
      brute.Optimum([price](int) { return std::vector<double>{price}; });
  std::vector<bool> active;
  for (const BruteForce::Joint& state : brute.states()) {
    active.push_back(brute.Residual(value, 0, state, {1}) - price >
                     brute.Residual(value, 0, state, {0}));
  }
  return active;
}

// Nearly deterministic rows, among which some projects are not indexable.
Problem Peaked(int seed) {
  Problem problem = SmallBandit(seed, 1, 4, 0.95);
  for (Problem::State& state : *problem.mutable_projects(0)->mutable_states()) {
    for (Problem::Action& action : *state.mutable_actions()) {
      double sum = 0;
      for (double& probability : *action.mutable_next())
        sum += probability = std::pow(probability, 8);
      for (double& probability : *action.mutable_next()) probability /= sum;
    }
  }
  return problem;
}

TEST(Whittle, AgreesWithASweepOfThePrice) {
  int not_indexable = 0;
  for (int seed = 0; seed < 150; ++seed) {
    const Problem problem = Peaked(seed);
    const Model model = Must(Model::Create(problem));
    const WhittleIndices whittle = Must(ComputeWhittleIndices(model, 0));
    if (whittle.indexable) {
      for (int x = 0; x < 4; ++x) {
        for (int y = 0; y < 4; ++y) {
          for (const double price :
               {whittle.index[x] - 1e-7, whittle.index[x] + 1e-7}) {
            EXPECT_EQ(ActiveAt(problem, price)[y], whittle.index[y] > price)
                << seed;
          }
        }
      }
      continue;
    }
    ++not_indexable;
    bool returns = false;
    std::vector<bool> before = ActiveAt(problem, -20);
    for (int step = -2000; step < 2000 && !returns; ++step) {
      const std::vector<bool> now = ActiveAt(problem, std::sinh(step / 600.0));
      for (int x = 0; x < 4; ++x) returns = returns || (now[x] && !before[x]);
      before = now;
    }
    EXPECT_TRUE(returns) << seed;
    ExpectError(WhittleScores(model).status(), "not indexable",
                absl::StatusCode::kFailedPrecondition);
  }
  EXPECT_GT(not_indexable, 0);
}

// Playing pays 1, then 4, then nothing. The best rate from the first state is
// over two plays: (1 + 4 / 2) / (1 + 1 / 2) = 2.
TEST(Whittle, IsTheGittinsIndexOfARestedProject) {
  const Model model = Must(Model::Create(Parse<Problem>(R"pb(
    discount: 0.5
    constraints { budget: 1 }
    projects {
      states {
        actions {
          usage: 0
          next: [ 1, 0, 0 ]
        }
        actions {
          reward: 1
          usage: 1
          next: [ 0, 1, 0 ]
        }
      }
      states {
        actions {
          reward: 4
          usage: 1
          next: [ 0, 0, 1 ]
        }
        actions {
          usage: 0
          next: [ 0, 1, 0 ]
        }
      }
      states {
        actions {
          usage: 0
          next: [ 0, 0, 1 ]
        }
      }
    })pb")));
  EXPECT_THAT(Must(ComputeWhittleIndices(model, 0)).index,
              testing::ElementsAre(testing::DoubleEq(2), testing::DoubleEq(4),
                                   -HUGE_VAL));
}

// At a state's index, the optimal values of the priced project make its two
// actions tie.
void ExpectTies(const Model& model, int step) {
  const WhittleIndices whittle = Must(ComputeWhittleIndices(model, 0));
  ASSERT_TRUE(whittle.indexable);
  const Stage& stage = model.projects()[0].stages[0];
  PricedProject priced(model, model.projects()[0]);
  for (int x = 0; x < whittle.index.size(); x += step) {
    priced.Solve(Multipliers(1, {whittle.index[x]}));
    const auto value = [&](int a) {
      return stage.reward[a] - whittle.index[x] * stage.usage[a] +
             model.discount() *
                 stage.Expect(a, priced.values()[kFirstNode].data());
    };
    EXPECT_NEAR(value(2 * x), value(2 * x + 1), 1e-8) << x;
  }
}

TEST(Whittle, OfALargeDenseProject) {
  ExpectTies(Must(Model::Create(SmallBandit(1, 1, 90, 0.95))), 7);
}

// With cycles, unlike usages and rewards for resting. The first fills in, and
// goes on densely.
TEST(Whittle, OfLargeRestedProjects) {
  constexpr int kStates = 120;
  for (const int reach : {kStates, 3}) {
    Problem problem = SmallBandit(2, 1, kStates, 0.99);
    problem.mutable_constraints(0)->set_sense(Problem::Constraint::AT_MOST);
    for (int x = 0; x < kStates; ++x) {
      Problem::State& state = *problem.mutable_projects(0)->mutable_states(x);
      const RandomStream draws(x);
      *state.mutable_actions(0) = Parse<Problem::Action>(absl::StrCat(
          "usage: 0 next: 1 next_states: ", x, " reward: ", draws.Uniform(0)));
      Problem::Action& pull = *state.mutable_actions(1);
      pull.set_usage(0, 0.2 + draws.Uniform(1));
      if (reach == kStates) continue;
      pull.clear_next();
      for (const double chance : {0.2, 0.3, 0.5}) pull.add_next(chance);
      for (const int move : {kStates - 1, 0, reach})
        pull.add_next_states((x + move) % kStates);
    }
    ExpectTies(Must(Model::Create(problem)), 11);
  }
}

// The reference value is from an independent program.
TEST(Whittle, OfABernoulliArmOfTwentyThousandStates) {
  Problem problem = Must(MakeIdenticalArms(
      Parse<IdenticalArms>("beta { horizon: 200 }"), RandomStream(1)));
  problem.clear_horizon();
  problem.set_discount(0.9);
  const WhittleIndices whittle =
      Must(ComputeWhittleIndices(Must(Model::Create(problem)), 0));
  EXPECT_EQ(whittle.index.size(), 20100);
  EXPECT_NEAR(whittle.index[0], 0.7029, 5e-5);
}

// State 0 is transient at rest, so it cannot stand for the gain.
TEST(Whittle, UnderAverageRewardIsTheLimitOfTheDiscountedIndex) {
  Problem problem = SmallBandit(3, 1, 6, 1 - 1e-7);
  for (Problem::State& state : *problem.mutable_projects(0)->mutable_states()) {
    Problem::Action& rest = *state.mutable_actions(0);
    rest.set_next(1, rest.next(0) + rest.next(1));
    rest.set_next(0, 0);
  }
  const WhittleIndices discounted =
      Must(ComputeWhittleIndices(Must(Model::Create(problem)), 0));
  problem.clear_discount();
  problem.set_criterion(Problem::AVERAGE);
  EXPECT_THAT(
      Must(ComputeWhittleIndices(Must(Model::Create(problem)), 0)).index,
      testing::Pointwise(testing::DoubleNear(1e-5), discounted.index));
  EXPECT_EQ(discounted.index.size(), 6);
}

}  // namespace
}  // namespace wcdp
