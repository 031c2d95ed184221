#include "solvers/finite/policies/whittle.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "models/common/testing.h"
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

}  // namespace
}  // namespace wcdp
