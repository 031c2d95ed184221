// The paper's results on seeded small problems, against brute force.

#include <algorithm>
#include <cmath>
#include <string>
#include <tuple>
#include <vector>

#include "models/common/testing.h"
#include "solvers/finite/exact/exact.h"
#include "solvers/finite/information/guarantees.h"
#include "solvers/finite/lagrangian/alp.h"
#include "solvers/finite/methods/finite_instance.h"
#include "solvers/finite/methods/finite_methods.h"
#include "tests/support/brute_force.h"
#include "tests/support/finite_fixtures.h"
#include "tests/support/rule_of.h"
#include "tests/support/run_method.h"
#include "tests/support/small_problems.h"

namespace wcdp {
namespace {

using Joint = BruteForce::Joint;

constexpr double kRounding = 1e-7;
constexpr int kScenarios = 6;

// Each runs over an infinite horizon, and over a finite one for Theorem 9.
class Theorems : public testing::TestWithParam<std::tuple<int, bool>> {
 protected:
  static int seed() { return std::get<0>(GetParam()); }
  static bool finite() { return std::get<1>(GetParam()); }

  BruteForce::Value Joined(const SeparableValue& value) const {
    return [this, value](int period, const Joint& states) {
      double sum = value.constant[Node(period)];
      for (int c = 0; c < states.size(); ++c)
        sum += value.projects[model.project_of(c)][Node(period)][states[c]];
      return sum;
    };
  }

  BruteForce::Future FutureOf(const Scenario& scenario) const {
    BruteForce::Future future{
        .next = [&](int copy, int period, int state, int action) {
          return scenario.MovesOf(copy, period)
              .Next(model.copy(copy).first_action[state] + action);
        }};
    for (int t = 0; t < scenario.periods(); ++t)
      future.weights.push_back(scenario.weight(t));
    return future;
  }

  // Neither a supersolution nor anything like V.
  SeparableValue ArbitraryValue() const {
    SeparableValue value = lagrangian.value;
    const RandomStream noise(seed());
    for (int n = 0; n < model.num_projects(); ++n) {
      for (int t = 0; t < model.horizon().value_or(1); ++t) {
        std::vector<double>& values = value.projects[n].stages[t];
        for (int x = 0; x < values.size(); ++x)
          values[x] = 3 * noise.Uniform(n, t, x);
      }
    }
    return value;
  }

  double Inner(const SeparableValue& value, const std::vector<int>& kept,
               const Scenario& scenario) const {
    const SeparablePenalty penalty(model, value, lagrangian.multipliers, false);
    const Decomposition parts =
        Must(Decomposition::Create(model, penalty, kept, rule, /*pack=*/false));
    InnerProblem inner(parts, scenario);
    return Must(PriceSolver::Create(options.relaxation.inner, simulation.greedy)
                    ->Solve(inner));
  }

  double GreatestResidual(const BruteForce::Value& value) const {
    double greatest = -HUGE_VAL;
    for (int t = 0; t < model.horizon().value_or(1); ++t) {
      for (const Joint& states : brute.states()) {
        for (const Joint& actions : brute.Actions(t, states))
          greatest =
              std::max(greatest, brute.Residual(value, t, states, actions));
      }
    }
    return greatest;
  }

  const Problem problem = SmallProblem(seed(), finite());
  const BruteForce brute{problem};
  const BruteForce::Value optimum = brute.Optimum();
  const SampleMean best{optimum(0, brute.start())};
  FiniteInstance instance{Must(Model::Create(problem)), RandomStream(seed())};
  const Model& model = instance.model();
  const std::string coupling =
      " coupling: " + Settings::Coupling_Name(seed() % 5 % 3);
  const FiniteOptions options = OptionsOf("inner_solver: INNER_LP" + coupling);
  const Lagrangian lagrangian = Must(SolveLagrangian(model, {}));
  const GuidedSimulation simulation = Must(instance.Simulator(options));
  const HorizonRule rule =
      HorizonRule::ForBound(model, options.evaluation().horizon);
  const std::vector<int> all = Group::Whole(model).constraints;
};

TEST_P(Theorems, BellmanEquation4) {
  const ExactValue exact = Must(SolveExactly(model, HUGE_VAL));
  for (int x = 0; x < brute.states().size(); ++x)
    EXPECT_NEAR(exact.values[kFirstNode][x], optimum(0, brute.states()[x]),
                1e-8);
}

TEST_P(Theorems, Lemma1TheLagrangianBoundDecomposes) {
  const BruteForce::Value joint = brute.Optimum(
      [&](int period) { return lagrangian.multipliers[Node(period)]; });
  for (const Joint& states : brute.states()) {
    EXPECT_NEAR(Joined(lagrangian.value)(0, states), joint(0, states),
                kRounding);
    EXPECT_GE(joint(0, states), optimum(0, states) - kRounding);
  }
}

TEST_P(Theorems, ExactInnerProblem12) {
  for (const SeparableValue& value :
       {lagrangian.value, ArbitraryValue(), SeparableValue::Zero(model)}) {
    for (int i = 0; i < kScenarios; ++i) {
      const Scenario scenario = simulation.Draw(rule, i);
      EXPECT_NEAR(Inner(value, all, scenario),
                  brute.Inner(Joined(value), FutureOf(scenario)), kRounding);
    }
  }
}

TEST_P(Theorems, Theorem1aWeakDuality) {
  const SeparablePenalty arbitrary(model, ArbitraryValue(),
                                   lagrangian.multipliers, false);
  ExpectAtMost(best,
               Must(RelaxInformation(simulation, arbitrary, all,
                                     OptionsOf("scenarios: 400").relaxation))
                   .estimate);
  ExpectAtMost(best, EstimateOf(instance, "information_exact",
                                "penalty: ZERO scenarios: 400"));
}

TEST_P(Theorems, Theorems1bAnd3aASupersolutionIsImprovedOnEveryScenario) {
  EXPECT_LE(GreatestResidual(Joined(lagrangian.value)),
            kRounding);  // Lemma 4b.
  for (int i = 0; i < kScenarios; ++i)
    EXPECT_LE(Inner(lagrangian.value, all, simulation.Draw(rule, i)),
              kRounding);
}

TEST_P(Theorems, Theorem1cStrongDuality) {
  const SampleMean bound = EstimateOf(instance, "information_exact",
                                      "penalty: OPTIMAL scenarios: 10");
  EXPECT_NEAR(bound.value(), best.value(), kRounding);
  EXPECT_LE(bound.standard_error(), kRounding);
}

TEST_P(Theorems, Corollary2ThePricedInnerProblemIsZeroAtTheMultipliers) {
  const BruteForce::Prices prices = [&](int period) {
    return lagrangian.multipliers[Node(period)];
  };
  const SeparablePenalty arbitrary(model, ArbitraryValue(),
                                   lagrangian.multipliers, false);
  const Decomposition own =
      Must(Decomposition::Create(model, simulation.control, {}, rule, true));
  const Decomposition other =
      Must(Decomposition::Create(model, arbitrary, {}, rule, true));
  std::vector<double> samples;
  for (int i = 0; i < 300; ++i) {
    const Scenario scenario = simulation.Draw(rule, i);
    InnerProblem inner(own, scenario);
    EXPECT_NEAR(inner.Evaluate(inner.start()), 0, kRounding);
    samples.push_back(InnerProblem(other, scenario).Evaluate(inner.start()));
    if (i < kScenarios) {
      EXPECT_NEAR(
          samples[i],
          brute.Inner(Joined(ArbitraryValue()), FutureOf(scenario), prices),
          kRounding);
    }
  }
  ExpectAtMost(SampleMean(simulation.control.start_value),
               SampleMean(arbitrary.start_value) + SampleMean(samples));
}

TEST_P(Theorems, Theorem3cSlackInTheSupersolutionIsRecovered) {
  SeparableValue loose = lagrangian.value;
  for (int t = 0; t < model.horizon().value_or(1); ++t)
    loose.constant.stages[t] += finite() ? *model.horizon() - t : 5;
  const double slack = -GreatestResidual(Joined(loose));
  ASSERT_GT(slack, 0.5);
  for (int i = 0; i < kScenarios; ++i) {
    const Scenario scenario = simulation.Draw(rule, i);
    double periods = 0;
    for (int t = 0; t < scenario.periods(); ++t) periods += scenario.weight(t);
    EXPECT_LE(Inner(loose, all, scenario), -slack * periods + kRounding);
  }
}

TEST_P(Theorems, Theorem5PracticalLiesBetweenExactPartialAndLagrangian) {
  for (int i = 0; i < kScenarios; ++i) {
    const Scenario scenario = simulation.Draw(rule, i);
    for (const SeparableValue& value : {lagrangian.value, ArbitraryValue()}) {
      const double partial =
          Inner(value, all.empty() ? all : std::vector<int>{0}, scenario);
      EXPECT_LE(brute.Inner(Joined(value), FutureOf(scenario)),
                partial + kRounding);
      EXPECT_LE(partial, Inner(value, {}, scenario) + kRounding);
    }
    EXPECT_LE(Inner(lagrangian.value, {}, scenario), kRounding);
  }
}

TEST_P(Theorems, Corollary6ALaterTruncationIsTighter) {
  for (int i = 0; i < kScenarios; ++i) {
    double previous = 0;
    for (const int truncation : {0, 1, 2, 4, 1000}) {
      const double value =
          Inner(lagrangian.value, {},
                simulation.Draw({rule.discounted, truncation}, i));
      EXPECT_LE(value, previous + kRounding);
      previous = value;
    }
    EXPECT_NEAR(previous, Inner(lagrangian.value, {}, simulation.Draw(rule, i)),
                kRounding);
  }
}

TEST_P(Theorems, Theorem7AndCorollary8TheGapGuarantee) {
  const int constraints = model.num_constraints();
  double spread = 0;
  double largest_reward = 0;
  for (int n = 0; n < model.num_projects(); ++n) {
    for (const Node node : model.Nodes(model.horizon().value_or(1))) {
      const auto residuals = simulation.control.residuals.Row(n, node);
      spread = std::max(
          spread, *std::max_element(residuals.begin(), residuals.end()) -
                      *std::min_element(residuals.begin(), residuals.end()));
      const Stage& stage = model.projects()[n].stage(node);
      for (int a = 0; a < residuals.size(); ++a) {
        largest_reward = std::max(
            {largest_reward, std::abs(stage.reward[a]),
             std::abs(stage.reward[a] -
                      Dot(lagrangian.multipliers[node], stage.Usage(a)))});
      }
    }
  }
  const Outcome guarantee = GapGuarantee(model, simulation.control);
  if (!finite()) {
    EXPECT_LE(spread, 4 * largest_reward / (1 - model.discount()));
    // [27] is the mean of Lemma 6's bound over the geometric horizon.
    double mean = 0;
    for (int t = 1; t < 500; ++t)
      mean += (1 - model.discount()) * std::pow(model.discount(), t - 1) *
              (1 + constraints * t) * t * spread;
    EXPECT_NEAR(guarantee.estimate.value(), mean, kRounding);
  }
  // A third of the problems are built to satisfy Assumption 3.
  if (seed() % 3 != 0) return;
  EXPECT_EQ(guarantee.note, "");
  for (int i = 0; i < kScenarios; ++i) {
    const Scenario scenario = simulation.Draw(rule, i);
    const double gap =
        Inner(lagrangian.value, {}, scenario) -
        brute.Inner(Joined(lagrangian.value), FutureOf(scenario));
    const int periods = scenario.periods();
    EXPECT_LE(gap, (finite() ? guarantee.estimate.value()
                             : (1 + constraints * periods) * periods * spread) +
                       kRounding);
  }
}

TEST_P(Theorems, Lemma4AndTheorem3bTheAlp) {
  for (const std::string weights : {"INITIAL_STATE", "UNIFORM"}) {
    const FiniteOptions chosen = OptionsOf("weights: " + weights);
    const Alp alp = Must(SolveAlp(model, instance.knapsack(), chosen.alp));
    const BruteForce::Value value = Joined(alp.value);
    const BruteForce::Value bound =
        Joined(Must(SolveLagrangian(model, chosen.lagrangian)).value);
    EXPECT_NEAR(GreatestResidual(value), 0, kRounding);
    double excess = 0;
    for (const Joint& states : brute.states()) {
      EXPECT_GE(value(0, states), optimum(0, states) - kRounding);
      if (weights == "UNIFORM" || states == brute.start())
        excess += value(0, states) - bound(0, states);
    }
    EXPECT_LE(excess, 10 * kRounding);
    EXPECT_LE(Inner(alp.value, all, simulation.Draw(rule, 0)), kRounding);
  }
}

TEST_P(Theorems, Lemma2DecidesWhetherTheLagrangianBoundIsExact) {
  double excess = 0;
  for (int t = 0; t < model.horizon().value_or(1); ++t) {
    for (const Joint& states : brute.states())
      excess = std::max(
          excess, Joined(lagrangian.value)(t, states) - optimum(t, states));
  }
  EXPECT_EQ(EstimateOf(instance, "lagrangian_tightness").value() == 0,
            excess < kRounding);
}

TEST_P(Theorems, Equation10PoliciesAreFeasibleGreedyAndUnbiased) {
  const double value = brute.PolicyValue([&](int period, const Joint& states) {
    Joint actions = RuleOf(model, simulation.greedy)(period, states);
    EXPECT_TRUE(brute.IsFeasible(period, states, actions));
    const BruteForce::Value bound = Joined(lagrangian.value);
    const double own = brute.Residual(bound, period, states, actions);
    for (const Joint& other : brute.Actions(period, states))
      EXPECT_LE(brute.Residual(bound, period, states, other), own + kRounding);
    return actions;
  });
  // A heavy tail weight would show any bias from cutting the sum off.
  const std::string common = "scenarios: 4000 tail_weight: 0.5" + coupling;
  ExpectSameMean(EstimateOf(instance, "greedy_policy", common),
                 SampleMean(value));
  ExpectSameMean(
      EstimateOf(instance, "greedy_policy", common + " exact_control: true"),
      SampleMean(value));
  ExpectAtMost(EstimateOf(instance, "myopic_policy", common), best);
}

INSTANTIATE_TEST_SUITE_P(Seeds, Theorems,
                         testing::Combine(testing::Range(0, 30),
                                          testing::Bool()));

}  // namespace
}  // namespace wcdp
