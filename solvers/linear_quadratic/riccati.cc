#include "solvers/linear_quadratic/riccati.h"

#include <cmath>

#include "models/common/portable_math.h"

namespace wcdp {
namespace {
// A divisor this small, relative to the action cost, is mostly rounding.
constexpr double kLeastDivisor = 1e-7;
}  // namespace

std::optional<Riccati> Riccati::Solve(const ControlModel& model,
                                      absl::Span<const double> multipliers) {
  Riccati riccati{std::vector<double>(model.steps.size()),
                  std::vector<double>(model.steps.size())};
  riccati.curvature.insert(riccati.curvature.end(), model.terminal_cost.begin(),
                           model.terminal_cost.end());
  for (int t = model.horizon() - 1; t >= 0; --t) {
    for (int i = model.At(t, 0); i < model.At(t + 1, 0); ++i) {
      const ControlModel::Step& step = model.steps[i];
      const double next = riccati.curvature[i + model.projects()];
      const double cost = step.action_cost - multipliers[t];
      riccati.divisor[i] = cost + step.action_gain * step.action_gain * next;
      if (!(riccati.divisor[i] > kLeastDivisor * step.action_cost))
        return std::nullopt;
      riccati.curvature[i] =
          step.state_gain * step.state_gain * next * cost / riccati.divisor[i];
    }
  }
  return riccati;
}

double LagrangianValue(const ControlModel& model,
                       absl::Span<const double> multipliers,
                       absl::Span<double> gradient) {
  const std::optional<Riccati> riccati = Riccati::Solve(model, multipliers);
  if (!riccati) return -HUGE_VAL;
  double value = 0;
  std::vector<double> second_moments(model.projects());
  for (int n = 0; n < model.projects(); ++n) {
    second_moments[n] = model.initial_state[n] * model.initial_state[n];
    value += riccati->curvature[n] * second_moments[n];
  }
  for (int t = 0; t < model.horizon(); ++t) {
    double slack = model.budgets[t];
    value += multipliers[t] * model.budgets[t];
    for (int n = 0; n < model.projects(); ++n) {
      const ControlModel::Step& step = model.steps[model.At(t, n)];
      const double next = riccati->curvature[model.At(t + 1, n)];
      const double feedback = -step.action_gain * next * step.state_gain /
                              riccati->divisor[model.At(t, n)];
      const double closed_loop = step.state_gain + step.action_gain * feedback;
      value += next * step.noise_variance;
      slack -= feedback * feedback * second_moments[n];
      second_moments[n] =
          closed_loop * closed_loop * second_moments[n] + step.noise_variance;
    }
    if (!gradient.empty()) gradient[t] = slack;
  }
  return value;
}

// The determinant is the product of the divisors. Its derivative in a
// multiplier is minus that period's diagonal of the inverse Hessian: the
// actions' variance if each had an independent error of variance 1 / divisor.
double AddBarrier(const ControlModel& model,
                  absl::Span<const double> multipliers, double weight,
                  absl::Span<double> gradient) {
  const std::optional<Riccati> riccati = Riccati::Solve(model, multipliers);
  if (!riccati) return -HUGE_VAL;
  double value = 0;
  std::vector<double> variances(model.projects());
  for (int t = 0, i = 0; t < model.horizon(); ++t) {
    for (int n = 0; n < model.projects(); ++n, ++i) {
      const ControlModel::Step& step = model.steps[i];
      const double error = 1 / riccati->divisor[i];
      const double feedback = -step.action_gain *
                              riccati->curvature[i + model.projects()] *
                              step.state_gain * error;
      const double closed_loop = step.state_gain + step.action_gain * feedback;
      value += PortableLog(riccati->divisor[i]);
      gradient[t] -= weight * (feedback * feedback * variances[n] + error);
      variances[n] = closed_loop * closed_loop * variances[n] +
                     step.action_gain * step.action_gain * error;
    }
  }
  return weight * value;
}

}  // namespace wcdp
