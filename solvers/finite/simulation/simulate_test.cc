#include "solvers/finite/simulation/simulate.h"

#include <string>
#include <utility>
#include <vector>

#include "models/common/testing.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "tests/support/finite_fixtures.h"
#include "tests/support/small_problems.h"

namespace wcdp {
namespace {

// One copy and one draw at a time.
double SimulatePlainly(const GuidedSimulation& simulation,
                       const Scenario& scenario) {
  const Model& model = simulation.model;
  std::vector<int> states(model.num_copies()), actions(model.num_copies());
  for (int c = 0; c < model.num_copies(); ++c)
    states[c] = model.copy(c).initial_state;
  double sum = 0;
  for (int t = 0; t < scenario.periods(); ++t) {
    EXPECT_TRUE(simulation.greedy
                    .Choose(scenario.node(t), states, absl::MakeSpan(actions))
                    .ok());
    double residual = simulation.control.constant[scenario.node(t)];
    for (int c = 0; c < model.num_copies(); ++c) {
      residual += simulation.control.Of(model, c, scenario.node(t))[actions[c]];
      states[c] = scenario.MovesOf(c, t).Next(actions[c]);
    }
    sum += scenario.weight(t) * residual;
  }
  return sum;
}

class ManyProjects : public testing::Test {
 protected:
  FiniteInstance instance{Must(Model::Create(SmallBandit(1, 301, 5, 0.8, 30))),
                          RandomStream(1)};
};

TEST_F(ManyProjects, BatchesAndThreadsDoNotChangeASample) {
  ASSERT_FALSE(FitsInCache(instance.model()));
  for (const std::string coupling : {"INDEPENDENT", "SORTED"}) {
    const FiniteOptions options =
        OptionsOf("scenarios: 37 tail_weight: 0.5 coupling: " + coupling);
    GuidedSimulation simulation = Must(instance.Simulator(options));
    simulation.shared = nullptr;
    const HorizonRule rule =
        HorizonRule::ForPolicy(instance.model(), options.evaluation().horizon);
    std::vector<double> samples(options.evaluation().sample.bound_scenarios);
    for (int i = 0; i < samples.size(); ++i)
      samples[i] = simulation.control.start_value +
                   SimulatePlainly(simulation, simulation.Draw(rule, i));
    for (const int threads : {1, 2}) {
      WithThreads(threads, [&] {
        const SampleMean mean =
            Must(EvaluatePolicy(simulation, simulation.greedy,
                                options.evaluation()))
                .estimate;
        EXPECT_EQ(mean.value(), SampleMean(samples).value());
        EXPECT_EQ((mean - SampleMean(samples)).standard_error(), 0);
      });
    }
  }
}

class CountingPolicy : public MarkovPolicy {
 public:
  explicit CountingPolicy(const MarkovPolicy& inner) : inner_(inner) {}
  absl::Status Choose(Node node, absl::Span<const int> states,
                      absl::Span<int> actions) const override {
    paths += node.period() == 0;
    CountWork(states[0]);
    return inner_.Choose(node, states, actions);
  }

  mutable int paths = 0;

 private:
  const MarkovPolicy& inner_;
};

TEST_F(ManyProjects, ASharedPathIsSimulatedOnceAndAlwaysCountsItsWork) {
  const GuidedSimulation simulation = Must(instance.Simulator(OptionsOf()));
  const CountingPolicy policy(simulation.greedy);
  SharedPaths shared(instance.model(), policy, simulation.control);
  const std::vector<Scenario> scenarios = {
      simulation.Draw({.discounted = 3, .truncation = 2}, 0),
      simulation.Draw({.discounted = 3, .truncation = 2}, 1),
      simulation.Draw({.discounted = 3, .truncation = 1}, 0),
      simulation.Draw({.discounted = 1, .truncation = 2}, 0)};
  shared.Sums({&scenarios[1], 1});
  shared.Sums(scenarios);
  EXPECT_EQ(policy.paths, 4);
  const auto with_work = [](auto simulate) {
    const Limits limits;
    const double sum = Must(simulate());
    return std::pair(sum, limits.work());
  };
  for (const Scenario& scenario : scenarios) {
    EXPECT_EQ(with_work([&] {
                return shared.Sums({&scenario, 1})[0];
              }),
              with_work([&] {
                return Simulate(instance.model(), policy, simulation.control,
                                scenario);
              }));
  }
  EXPECT_EQ(policy.paths, 8);
}

// Rests every project from period 3 on, and gives up in period 1 if the first
// is in state 0.
class FaultyPolicy : public MarkovPolicy {
 public:
  explicit FaultyPolicy(const MarkovPolicy& sound) : sound_(sound) {}
  absl::Status Choose(Node node, absl::Span<const int> states,
                      absl::Span<int> actions) const override {
    if (node.period() == 1 && states[0] == 0)
      return absl::InternalError("gave up");
    if (node.period() < 3) return sound_.Choose(node, states, actions);
    for (int c = 0; c < states.size(); ++c) actions[c] = 2 * states[c];
    return absl::OkStatus();
  }

 private:
  const MarkovPolicy& sound_;
};

TEST_F(ManyProjects, EachScenarioOfABatchFailsOnItsOwn) {
  const GuidedSimulation simulation = Must(instance.Simulator(OptionsOf()));
  const FaultyPolicy policy(simulation.greedy);
  std::vector<Scenario> scenarios;
  scenarios.reserve(40);
  for (int i = 0; i < 40; ++i) scenarios.push_back(simulation.Draw({}, i));
  const auto sums =
      SimulateTogether(instance.model(), policy, simulation.control, scenarios);
  std::vector<std::string> messages;
  for (int i = 0; i < scenarios.size(); ++i) {
    EXPECT_EQ(sums[i], Simulate(instance.model(), policy, simulation.control,
                                scenarios[i]));
    messages.emplace_back(sums[i].status().message());
  }
  EXPECT_THAT(messages, testing::IsSupersetOf(
                            {"", "gave up",
                             "the policy breaks a constraint in period 3"}));
}

}  // namespace
}  // namespace wcdp
