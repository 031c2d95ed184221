#include "solvers/finite/information/inner/by_state/inner_problem.h"

#include <vector>

#include "models/common/testing.h"
#include "models/common/vector_targets.h"
#include "models/finite/resource_allocation.h"
#include "tests/support/finite_fixtures.h"
#include "tests/support/plain_relaxation.h"
#include "tests/support/small_problems.h"

namespace wcdp {
namespace {

Problem Allocation(const std::string& text) {
  return Must(
      MakeResourceAllocation(Parse<ResourceAllocation>(text), RandomStream(1)));
}

// The last is too large to pack.
Problem Shapes() {
  Problem problem = SparseBandit(5, 2, 64, 0.7, 2);
  for (const int states : {7, 33, 100, 256, 257})
    *problem.add_projects() = SparseBandit(6, 1, states, 0.7).projects(0);
  return problem;
}

// Between them these take each specialisation of the kernel, full and partial
// blocks, a full vector of states, and each way to look up a value.
std::vector<Problem> Problems() {
  Problem mixed = SmallBandit(3, 3, 16, 0.8);
  *mixed.add_projects() = SmallBandit(4, 1, 20, 0.8).projects(0);
  return {
      SmallBandit(1, 10, 10, 0.9),
      mixed,
      Allocation("projects: 9 states: 5 budget: 3 discount: 0.8"),
      Allocation("projects: 4 states: 9 constraints: 1 budget: 2 horizon: 6"),
      Allocation("projects: 4 states: 4 actions: 5 constraints: 3 budget: 2 "
                 "discount: 0.8"),
      SmallProblem(1, true),
      SmallProblem(7, false),
      SmallProblem(11, false),
      Shapes(),
      Shapes(),
      Allocation("projects: 3 states: 18 budget: 2 horizon: 5"),
      Allocation("projects: 3 states: 3 actions: 20 constraints: 1 budget: 9 "
                 "horizon: 5")};
}

class InnerProblems : public testing::TestWithParam<int> {
 protected:
  FiniteInstance instance{Must(Model::Create(Problems()[GetParam()])),
                          RandomStream(5)};
  const Model& model = instance.model();
  const FiniteOptions options = OptionsOf(
      GetParam() % 2 == 0
          ? ""
          : "inner_horizon: DISCOUNTED tail_weight: 0.1 coupling: SORTED");
  const GuidedSimulation simulation = Must(instance.Simulator(options));
  const HorizonRule rule =
      HorizonRule::ForBound(model, options.evaluation().horizon);
  const Decomposition packed =
      Must(Decomposition::Create(model, simulation.control, {}, rule, true));
  const Decomposition graphs =
      Must(Decomposition::Create(model, simulation.control, {}, rule, false));
};

TEST_P(InnerProblems, TheSubgradientMethodReachesTheLp25) {
  const auto patient = PriceSolver::Create(
      OptionsOf("iterations: 100000 patience: 3000").relaxation.inner,
      simulation.greedy);
  for (int i = 0; i < 8; ++i) {
    const Scenario scenario = simulation.Draw(rule, i);
    InnerProblem inner(graphs, scenario);
    const InnerProblem::LpSolution lp = Must(inner.SolveLp());
    EXPECT_NEAR(inner.Evaluate(lp.prices), lp.objective, 1e-7);
    InnerProblem searched(packed, scenario);
    const double value = Must(patient->Solve(searched));
    EXPECT_GE(value, lp.objective - 1e-7);
    EXPECT_LE(value, lp.objective + 1e-3 * (1 - lp.objective));
    EXPECT_GE(PlainInnerValue(model, simulation.control, scenario, 200),
              lp.objective - 1e-7);
  }
}

TEST_P(InnerProblems,
       EveryVectorTargetGivesTheSameBitsAndAgreesWithTheReference) {
  const Scenario scenario =
      simulation.Draw({.discounted = 12, .truncation = 30}, 0);
  SeparablePenalty shifted = simulation.control;
  std::vector<double> prices = InnerProblem(graphs, scenario).start();
  shifted.multipliers = Multipliers(scenario.periods());
  for (int i = 0; i < prices.size(); ++i) {
    prices[i] += 0.2 * RandomStream(2).Normal(i);
    shifted.multipliers.stages[i / model.num_constraints()].push_back(
        prices[i]);
  }
  const double reference = PlainInnerValue(model, shifted, scenario, 0);
  std::vector<double> expected(prices.size());
  EXPECT_NEAR(InnerProblem(graphs, scenario).Probe(prices, &expected).value,
              reference, 1e-10);

  std::vector<double> values;
  ForEachVectorTarget([&](const char* target) {
    SCOPED_TRACE(target);
    InnerProblem inner(packed, scenario);
    std::vector<double> direction(prices.size());
    EXPECT_NEAR(inner.Probe(prices, &direction).value, reference, 1e-4);
    EXPECT_THAT(direction,
                testing::Pointwise(testing::DoubleNear(1e-5), expected));
    EXPECT_NEAR(inner.Evaluate(prices), reference, 1e-10);
    InnerProblem searched(packed, scenario);
    values.push_back(
        Must(PriceSolver::Create(options.relaxation.inner, simulation.greedy)
                 ->Solve(searched)));
    EXPECT_EQ(values.back(), values[0]);
  });
  EXPECT_FALSE(values.empty());
}

INSTANTIATE_TEST_SUITE_P(All, InnerProblems, testing::Range(0, 12));

TEST(Decomposition, PacksCopiesOfLikeSizeTogether) {
  FiniteInstance instance(Must(Model::Create(Shapes())), RandomStream(1));
  const Decomposition parts = Must(Decomposition::Create(
      instance.model(), Must(instance.Simulator(OptionsOf())).control, {}, {},
      true));
  std::vector<std::vector<int>> packed;
  packed.reserve(parts.packed.size());
  for (const PackedCopies& alike : parts.packed)
    packed.push_back(alike.copies());
  EXPECT_EQ(packed, (std::vector<std::vector<int>>{{2}, {0, 1, 3}, {4}, {5}}));
  ASSERT_EQ(parts.groups.size(), 1);
  EXPECT_EQ(parts.groups[0].copies, std::vector<int>{6});
}

TEST(InnerProblem, IsNoLooserThanThePlainMethod) {
  FiniteInstance instance(Must(Model::Create(SmallBandit(1, 20, 10, 0.95))),
                          RandomStream(1));
  const FiniteOptions options = OptionsOf(
      "weights: UNIFORM truncation: 100 iterations: 400 scenarios: 50");
  const GuidedSimulation simulation = Must(instance.Simulator(options));
  double plain = simulation.control.start_value;
  for (int i = 0; i < 50; ++i) {
    plain += PlainInnerValue(instance.model(), simulation.control,
                             simulation.Draw({.truncation = 100}, i), 400) /
             50;
  }
  EXPECT_LE(Must(RelaxInformation(simulation, simulation.control, {},
                                  options.relaxation))
                .estimate.value(),
            plain);
}

TEST(Scenario, KeepsEachRowsDistributionAndEachPeriodsMeanWeight) {
  constexpr int kDraws = 20000;
  for (const int states : {3, 70, 257}) {
    for (const std::string coupling : {"INDEPENDENT", "COMMON", "SORTED"}) {
      FiniteInstance instance(
          Must(Model::Create(SmallBandit(1, 2, states, 0.7))), RandomStream(1));
      const GuidedSimulation simulation =
          Must(instance.Simulator(OptionsOf("coupling: " + coupling)));
      std::vector<double> shares(states), weights(6);
      for (int i = 0; i < kDraws; ++i) {
        const Scenario scenario = simulation.Draw({.discounted = 2}, i);
        shares[scenario.MovesOf(1, 0).Next(5)] += 1.0 / kDraws;
        for (int t = 0; t < std::min(6, scenario.periods()); ++t)
          weights[t] += scenario.weight(t) / kDraws;
      }
      for (int y = 0; y < states; ++y) {
        const double probability =
            instance.model().copy(1).stages[0].probability[5 * states + y];
        EXPECT_NEAR(shares[y], probability,
                    4.5 * std::sqrt(probability / kDraws));
      }
      for (int t = 0; t < 6; ++t)
        EXPECT_NEAR(weights[t], std::pow(0.7, t), 1 / std::sqrt(kDraws));
    }
  }
}

}  // namespace
}  // namespace wcdp
