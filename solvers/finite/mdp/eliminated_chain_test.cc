#include "solvers/finite/mdp/eliminated_chain.h"

#include <cmath>
#include <map>
#include <vector>

#include "Eigen/LU"
#include "models/common/random.h"
#include "models/common/testing.h"
#include "solvers/finite/mdp/average/long_run_chain.h"

namespace wcdp {
namespace {

// Each state has one action, of its own number.
struct TestChain {
  void AddState(const std::map<int, double>& row) {
    actions.push_back(static_cast<int>(actions.size()));
    for (const auto& [next, probability] : row) {
      stage.next_state.push_back(next);
      stage.probability.push_back(probability);
    }
    stage.first_next.push_back(static_cast<int>(stage.next_state.size()));
  }

  Stage stage;
  std::vector<int> actions;
};

TEST(EliminatedChain, AgreesWithADenseSolveWhateverItsCore) {
  constexpr int kSize = 60;
  for (const auto& [successors, reach] :
       {std::pair(1, 5), {3, 3}, {4, kSize}, {200, kSize}}) {
    TestChain chain;
    Eigen::MatrixXd matrix = Eigen::MatrixXd::Identity(kSize, kSize);
    Eigen::VectorXd right(kSize);
    for (int x = 0; x < kSize; ++x) {
      std::map<int, double> row;
      for (int k = 0; k < successors; ++k)
        row[(x + static_cast<int>(reach * RandomStream(1).Uniform(x, k))) %
            kSize] += 1.0 / successors;
      chain.AddState(row);
      for (const auto& [next, probability] : row)
        matrix(x, next) -= 0.99 * probability;
      right[x] = RandomStream(2).Uniform(x);
    }
    const EliminatedChain factors =
        Must(EliminatedChain::Create(chain.stage, chain.actions, 0.99));
    Eigen::VectorXd values = right, visits = right;
    factors.SumOnward({values.data(), kSize});
    factors.AddEnds({values.data(), kSize});
    factors.CarryOnward({visits.data(), kSize});
    factors.CountVisits({visits.data(), kSize});
    EXPECT_TRUE((matrix * values).isApprox(right, 1e-12)) << successors;
    EXPECT_TRUE((matrix.transpose() * visits).isApprox(right, 1e-12))
        << successors;
    EXPECT_TRUE(absl::IsResourceExhausted(
        EliminatedChain::Create(chain.stage, chain.actions, 0.99, {}, 1e3)
            .status()));
  }
}

// A queue that grows with chance 0.2 and shrinks with 0.4 is x long with chance
// 2^-(x + 1). Its mean length is 1, and its bias is 2.5 (x^2 + x) - 10.
TEST(LongRunChain, KeepsALongQueueSparseAndItsTailExact) {
  constexpr int kSize = 20000;
  TestChain chain;
  for (int x = 0; x < kSize; ++x) {
    std::map<int, double> row = {{x, 0.4}};
    row[std::max(x - 1, 0)] += 0.4;
    row[std::min(x + 1, kSize - 1)] += 0.2;
    chain.AddState(row);
  }
  const LongRunChain long_run =
      Must(LongRunChain::Create(chain.stage, chain.actions));
  EXPECT_LT(long_run.size(), 5 * kSize);
  const std::vector<double> lengths(chain.actions.begin(), chain.actions.end()),
      gain = long_run.Gain(lengths);
  EXPECT_NEAR(gain[777], 1, 1e-13);
  EXPECT_NEAR(long_run.Bias(lengths, gain)[100], 25240, 1e-7);
  EXPECT_NEAR(
      std::ldexp(long_run.Limit(std::vector<double>(kSize, 1.0 / kSize))[300],
                 301),
      1, 1e-11);
}

}  // namespace
}  // namespace wcdp
