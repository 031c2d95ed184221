#include "solvers/linear_quadratic/control_instance.h"

#include <cmath>
#include <numbers>
#include <numeric>
#include <string>
#include <vector>

#include "Eigen/LU"
#include "models/common/testing.h"
#include "models/linear_quadratic/benchmark_instances.h"
#include "solvers/linear_quadratic/control_policies.h"
#include "solvers/linear_quadratic/control_relaxation.h"
#include "solvers/linear_quadratic/multiplier_search.h"
#include "tests/support/run_method.h"

namespace wcdp {
namespace {

ControlModel ModelOf(const std::string& text) {
  return Must(ControlModel::Create(Parse<LinearQuadraticProblem>(text)));
}

// Nothing is 1, and all varies by project or period.
class TwoProjects : public testing::Test {
 protected:
  const ControlModel model = ModelOf(R"pb(
    projects: 2
    horizon: 3
    initial_state: [ 1.5, -0.5 ]
    terminal_cost: [ 2, 0.7 ]
    every_period {
      state_gain: [ 0.9, -1.2 ]
      action_gain: [ 0.5, 1.3 ]
      action_cost: [ 1.1, 2 ]
      noise_variance: [ 0.5, 2 ]
      budget: 3
    }
    by_period {}
    by_period { budget: 6 action_cost: 1.5 }
    by_period {
      state_gain: 1.1
      noise_variance: [ 0, 0.3 ]
    })pb");
  const std::vector<double> multipliers = {0.3, 0.9, 0.5};
  const Riccati riccati = Riccati::Solve(model, multipliers).value();
  const std::vector<double> noise = DrawNoise(model, RandomStream(1));
  const LinearPenalty penalty = LagrangianPenalty(model, riccati, noise);
  std::vector<double> gradient = std::vector<double>(3);
};

TEST_F(TwoProjects, GradientsAgreeWithFiniteDifferences) {
  const DualFunction bound = [&](auto point, auto slope) {
    return LagrangianValue(model, point, slope);
  };
  const DualFunction inner = [&](auto point, auto slope) {
    return InnerControlValue(model, penalty, noise, point, slope);
  };
  const DualFunction barrier = [&](auto point, auto slope) {
    std::fill(slope.begin(), slope.end(), 0.0);
    return AddBarrier(model, point, 0.5, slope);
  };
  for (const DualFunction& function : {bound, inner, barrier}) {
    for (int t = 0; t < 3; ++t) {
      const auto at = [&](double shift) {
        std::vector<double> point = {0.6, 0.2, 1.2};
        point[t] += shift;
        return function(point, absl::MakeSpan(gradient));
      };
      const double slope = (at(1e-6) - at(-1e-6)) / 2e-6;
      ASSERT_TRUE(std::isfinite(at(0)));
      EXPECT_NEAR(gradient[t], slope, 1e-6);
    }
  }
}

TEST_F(TwoProjects, TheInnerValueAgreesWithADenseSolve) {
  const std::vector<double> prices = {0.6, 0.2, 1.2};
  // [30], term by term. It is quadratic, so differences give its matrix
  // exactly.
  const auto objective = [&](const Eigen::VectorXd& actions) {
    double value = 0;
    for (int t = 0; t < 3; ++t) value += prices[t] * model.budgets[t];
    for (int n = 0; n < 2; ++n) {
      double x = model.initial_state[n];
      for (int t = 0; t < 3; ++t) {
        const int i = model.At(t, n);
        const double aim = model.steps[i].state_gain * x +
                           model.steps[i].action_gain * actions[i];
        x = aim + noise[i];
        value +=
            (model.steps[i].action_cost - prices[t]) * actions[i] * actions[i] +
            riccati.curvature[model.At(t + 1, n)] *
                (aim * aim + model.steps[i].noise_variance - x * x);
      }
      value += model.terminal_cost[n] * x * x;
    }
    return value;
  };
  const auto unit = [](int i) -> Eigen::VectorXd {
    return Eigen::VectorXd::Unit(6, i);
  };
  Eigen::MatrixXd hessian(6, 6);
  Eigen::VectorXd slope(6);
  for (int i = 0; i < 6; ++i) {
    slope[i] = (objective(unit(i)) - objective(-unit(i))) / 2;
    for (int j = 0; j < 6; ++j) {
      hessian(i, j) = objective(unit(i) + unit(j)) - objective(unit(i)) -
                      objective(unit(j)) + objective(Eigen::VectorXd::Zero(6));
    }
  }
  EXPECT_NEAR(InnerControlValue(model, penalty, noise, prices,
                                absl::MakeSpan(gradient)),
              objective(-hessian.inverse() * slope), 1e-9);
}

TEST_F(TwoProjects,
       TheInnerValueAtTheMultipliersIsTheLagrangianBoundOnEveryPath) {
  for (int path = 0; path < 100; ++path) {
    const std::vector<double> draws = DrawNoise(model, RandomStream(path));
    EXPECT_NEAR(
        InnerControlValue(model, LagrangianPenalty(model, riccati, draws),
                          draws, multipliers, absl::MakeSpan(gradient)),
        LagrangianValue(model, multipliers, {}), 1e-10);
  }
}

TEST_F(TwoProjects, TheBestMultipliersBeatAGrid) {
  const DualOptimum best = MaximizeLagrangian(model, MultiplierDomain::kConvex);
  double grid = 0;
  for (int code = 0; code < 1000000; ++code) {
    const std::div_t digits = std::div(code, 100);
    const std::div_t rest = std::div(digits.quot, 100);
    grid = std::max(
        grid,
        LagrangianValue(
            model, {0.02 * digits.rem, 0.02 * rest.rem, 0.02 * rest.quot}, {}));
  }
  EXPECT_GE(best.value, grid - 1e-4);
  EXPECT_GE(best.value,
            MaximizeLagrangian(model, MultiplierDomain::kCapped).value);
  EXPECT_EQ(LagrangianValue(model, {9, 9, 9}, {}), -HUGE_VAL);
}

TEST_F(TwoProjects, PoliciesMeetTheBudgetAndLookaheadBeatsAScanOfTheCircle) {
  const Riccati free = Riccati::Solve(model, {0, 0, 0}).value();
  for (const std::vector<double>& states : std::vector<std::vector<double>>{
           {1, -2}, {0, 0}, {0, 0.1}, {0.1, 0}, {1e-14, 1}, {30, 30}}) {
    std::vector<double> actions(2);
    for (const ControlPolicy& policy :
         {ProjectionPolicy(model, free), LookaheadPolicy(model, riccati)}) {
      policy(0, states, absl::MakeSpan(actions));
      EXPECT_GE(actions[0] * actions[0] + actions[1] * actions[1], 3);
    }
    const auto cost = [&](const std::vector<double>& choice) {
      double sum = 0;
      for (int n = 0; n < 2; ++n) {
        const double aim = model.steps[n].state_gain * states[n] +
                           model.steps[n].action_gain * choice[n];
        sum += model.steps[n].action_cost * choice[n] * choice[n] +
               riccati.curvature[2 + n] * aim * aim;
      }
      return sum;
    };
    for (int degrees = 0; degrees < 360; ++degrees) {
      const double angle = degrees * std::numbers::pi / 180;
      EXPECT_LE(cost(actions), cost({std::sqrt(3) * std::cos(angle),
                                     std::sqrt(3) * std::sin(angle)}) +
                                   1e-9);
    }
  }
}

TEST_F(TwoProjects, TheAdaptedPenaltyHasMeanZeroForAnotherPolicy) {
  const ControlPolicy other = [](int, absl::Span<const double> states,
                                 absl::Span<double> actions) {
    for (int n = 0; n < 2; ++n) actions[n] = 2 + states[n];
  };
  std::vector<double> charges;
  for (int i = 0; i < 10000; ++i) {
    const std::vector<double> draws = DrawNoise(model, RandomStream(i));
    LinearPenalty added{0, std::vector<double>(6)};
    AdaptPenalty(model, riccati, draws, RandomStream(i).Child("fresh"), 1,
                 &added);
    const ControlPath path = Follow(model, other, draws);
    charges.push_back(std::inner_product(path.aims.begin(), path.aims.end(),
                                         added.slopes.begin(), added.constant));
  }
  EXPECT_GT(SampleMean(charges).standard_error(), 0);
  ExpectSameMean(SampleMean(charges), SampleMean(0));
}

// One project, by dynamic programming on grids of states, actions and noise.
TEST(ControlInstance, BracketsTheOptimum) {
  const auto last = [](double x) {
    const double a = -std::max(1.0, std::abs(x) * 2 / 3);
    return a * a + 2 * (std::pow(std::abs(x) + a, 2) + 1);
  };
  double optimum = HUGE_VAL;
  for (int step = 100; step <= 300; ++step) {
    double cost = step * step / 1e4;
    for (int k = -600; k <= 600; ++k)
      cost += last(1 - step / 100.0 + k / 100.0) * std::exp(-k * k / 2e4) /
              std::sqrt(2e4 * std::numbers::pi);
    optimum = std::min(optimum, cost);
  }
  ControlInstance instance{
      ModelOf("horizon: 2 terminal_cost: 2 every_period { budget: 1 }"),
      RandomStream(1)};
  for (const std::string settings :
       {"scenarios: 2000",
        "scenarios: 2000 policy_scenarios: 8000 multiplier_domain: CONVEX "
        "penalty: FITTED policy_control: true"}) {
    ExpectAtMost(EstimateOf(instance, "unconstrained", settings),
                 EstimateOf(instance, "lagrangian", settings));
    ExpectAtMost(EstimateOf(instance, "lagrangian", settings),
                 EstimateOf(instance, "information_practical", settings));
    ExpectAtMost(EstimateOf(instance, "information_practical", settings),
                 SampleMean(optimum));
    ExpectAtMost(EstimateOf(instance, "information_practical",
                            "scenarios: 500 penalty: ADAPTED"),
                 SampleMean(optimum));
    // Both policies turn toward 0 at the least size allowed, which is optimal.
    ExpectSameMean(SampleMean(optimum),
                   EstimateOf(instance, "projection_policy", settings));
    ExpectSameMean(SampleMean(optimum),
                   EstimateOf(instance, "lookahead_policy", settings));
  }
}

TEST(ControlInstance, CalibratesToTheUnconstrainedValue) {
  const auto problem = MakeLinearQuadraticBenchmark(
      Parse<LinearQuadraticBenchmark>("unconstrained_value: 34.7883"),
      RandomStream(1));
  ControlInstance instance{Must(ControlModel::Create(Must(problem))),
                           RandomStream(1)};
  EXPECT_NEAR(EstimateOf(instance, "unconstrained").value(), 34.7883, 1e-9);
  ExpectError(MakeLinearQuadraticBenchmark(
                  Parse<LinearQuadraticBenchmark>("unconstrained_value: 3"),
                  RandomStream(1))
                  .status(),
              "give from");
}

TEST(ControlModel, RefusesCostsThatAreNotPositiveDefinite) {
  const auto create = [](const std::string& text) {
    return ControlModel::Create(Parse<LinearQuadraticProblem>(text)).status();
  };
  ExpectError(create("projects: 2 terminal_cost: [1, 0]"),
              "terminal_cost[1] is 0; a cost must be positive definite");
  ExpectError(create("by_period { action_cost: -1 }"),
              "by_period[0]: action_cost[0] is -1");
  ExpectError(create("projects: 3 initial_state: [1, 2]"),
              "initial_state has length 2");
}

}  // namespace
}  // namespace wcdp
