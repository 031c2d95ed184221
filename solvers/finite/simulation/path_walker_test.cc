#include "solvers/finite/simulation/path_walker.h"

#include <cmath>
#include <memory>
#include <string>
#include <vector>

#include "models/common/testing.h"
#include "solvers/common/statistics.h"
#include "solvers/finite/simulation/evaluate.h"
#include "tests/support/finite_fixtures.h"
#include "tests/support/run_method.h"

namespace wcdp {
namespace {

// One machine, whose action a pays a and leads to state a.
Model Machine(const std::string& criterion) {
  const std::string state =
      "states { actions { next: [1, 0] } actions { reward: 1 next: [0, 1] } }";
  return Must(Model::Create(
      Parse<Problem>(criterion + " projects { " + state + state + " }")));
}

// Tosses a coin once, and acts in every period if it shows heads, and otherwise
// in every other one from its second. At a discount of 1/2 that is worth (2 +
// 2/3) / 2.
class CoinAndMemory : public Policy {
 public:
  std::unique_ptr<Agent> Start(const RandomStream& stream) const override {
    return std::make_unique<Counter>(stream.Uniform(0) < 0.5);
  }

 private:
  class Counter : public Agent {
   public:
    explicit Counter(bool heads) : heads_(heads) {}
    absl::Status Act(Node /*node*/, absl::Span<const int> states,
                     absl::Span<int> actions) override {
      actions[0] = 2 * states[0] + (heads_ ? 1 : calls_++ % 2);
      return absl::OkStatus();
    }

   private:
    bool heads_;
    int calls_ = 0;
  };
};

TEST(EvaluatePolicy, TakesMemoryAndChanceWithoutALagrangianBound) {
  const Model model = Machine("discount: 0.5");
  const Knapsack knapsack(model);
  const Transitions transitions(model, Transitions::Draws::kShared);
  const SeparablePenalty rewards(model, SeparableValue::Zero(model),
                                 Multipliers(1), false);
  const Outcome outcome = Must(EvaluatePolicy(
      {model, knapsack, transitions, rewards, RandomStream(1)}, CoinAndMemory(),
      OptionsOf("scenarios: 4000 exact_control: true").evaluation()));
  ExpectSameMean(outcome.estimate, SampleMean(4.0 / 3));
  EXPECT_NEAR(outcome.estimate.standard_error(), 2.0 / 3 / std::sqrt(4000),
              1e-3);
}

TEST(SimulatePath, StartsAnywhereAndEndsAtTheHorizon) {
  const Model model = Machine("horizon: 8");
  const Transitions transitions(model, Transitions::Draws::kIndependent);
  std::vector<std::vector<double>> seen;
  for (int seed = 0; seed < 20; ++seed) {
    const auto path = Must(SimulatePath(transitions, CoinAndMemory(), Node(5),
                                        {1}, 100, RandomStream(seed)));
    std::vector<double>& rewards = seen.emplace_back();
    int state = 1;
    for (const PathStep& step : path) {
      EXPECT_EQ(step.states[0], state);
      state = step.actions[0] % 2;
      rewards.push_back(step.reward);
    }
  }
  const std::vector<std::vector<double>> kinds = {{1, 1, 1}, {0, 1, 0}};
  EXPECT_THAT(seen, testing::Each(testing::AnyOfArray(kinds)));
  EXPECT_THAT(seen, testing::IsSupersetOf(kinds));
  ExpectError(SimulatePath(transitions, CoinAndMemory(), Node(8), {1}, 1,
                           RandomStream(1))
                  .status(),
              "period is 8; it must be from 0 to 7");
}

}  // namespace

}  // namespace wcdp
