#include "solvers/linear_quadratic/control_relaxation.h"

#include <cmath>
#include <optional>

#include "solvers/linear_quadratic/control_policies.h"

namespace wcdp {
namespace {

// Each is used with both signs.
constexpr int kFreshDraws = 16;

// Adds factor * d(states) for the given period. By the envelope theorem the
// lookahead value's gradient is that of its objective at its own actions.
void AddGradientExcess(const ControlModel& model, const Riccati& lagrangian,
                       int period, absl::Span<const double> states,
                       double factor, absl::Span<double> sums) {
  std::vector<double> actions(model.projects());
  LookAhead(model, lagrangian, period, model.budgets[period], states,
            absl::MakeSpan(actions));
  for (int n = 0; n < model.projects(); ++n) {
    const ControlModel::Step& step = model.steps[model.At(period, n)];
    const double aim =
        step.state_gain * states[n] + step.action_gain * actions[n];
    sums[n] +=
        2 * factor *
        (lagrangian.curvature[model.At(period + 1, n)] * step.state_gain * aim -
         lagrangian.curvature[model.At(period, n)] * states[n]);
  }
}

}  // namespace

LinearPenalty LagrangianPenalty(const ControlModel& model,
                                const Riccati& lagrangian,
                                absl::Span<const double> noise) {
  LinearPenalty penalty;
  for (int i = 0; i < noise.size(); ++i) {
    const double curvature = lagrangian.curvature[i + model.projects()];
    penalty.constant -=
        curvature * (noise[i] * noise[i] - model.steps[i].noise_variance);
    penalty.slopes.push_back(-2 * curvature * noise[i]);
  }
  return penalty;
}

void AdaptPenalty(const ControlModel& model, const Riccati& lagrangian,
                  absl::Span<const double> noise, const RandomStream& fresh,
                  double strength, LinearPenalty* penalty) {
  const int size = model.projects();
  const ControlPath path =
      Follow(model, LookaheadPolicy(model, lagrangian), noise);
  std::vector<double> changes(noise.size()), states(size);
  const auto add = [&](absl::Span<const double> draws, double sign,
                       double factor) {
    // After the last decision the Lagrangian cost to go is exact.
    for (int t = 0; t + 1 < model.horizon(); ++t) {
      for (int n = 0; n < size; ++n)
        states[n] = path.aims[model.At(t, n)] + sign * draws[model.At(t, n)];
      AddGradientExcess(model, lagrangian, t + 1, states, factor,
                        absl::MakeSpan(changes).subspan(model.At(t, 0), size));
    }
  };
  add(noise, 1, -strength);
  for (int k = 0; k < kFreshDraws; ++k) {
    const std::vector<double> draws = DrawNoise(model, fresh.Child(k));
    for (const double sign : {1.0, -1.0})
      add(draws, sign, strength / (2 * kFreshDraws));
  }
  for (int i = 0; i < changes.size(); ++i) {
    penalty->slopes[i] += changes[i];
    penalty->constant -= changes[i] * path.aims[i];
  }
}

// A project's cost to go is P x^2 + 2 linear x + constant, with the Riccati P
// of these multipliers. As a function of the aim y it is P y^2 + 2 tilt y + ...
double InnerControlValue(const ControlModel& model,
                         const LinearPenalty& penalty,
                         absl::Span<const double> noise,
                         absl::Span<const double> multipliers,
                         absl::Span<double> gradient) {
  const std::optional<Riccati> riccati = Riccati::Solve(model, multipliers);
  if (!riccati) return -HUGE_VAL;
  const int size = model.projects();
  double value = penalty.constant;
  std::vector<double> linear(size), tilts(noise.size());
  for (int t = model.horizon() - 1; t >= 0; --t) {
    value += multipliers[t] * model.budgets[t];
    for (int n = 0, i = model.At(t, 0); n < size; ++n, ++i) {
      const ControlModel::Step& step = model.steps[i];
      const double next = riccati->curvature[i + size];
      tilts[i] = next * noise[i] + linear[n] + penalty.slopes[i] / 2;
      const double push = step.action_gain * tilts[i];
      value += (next * noise[i] + 2 * linear[n]) * noise[i] -
               push * push / riccati->divisor[i];
      linear[n] = tilts[i] * step.state_gain *
                  (step.action_cost - multipliers[t]) / riccati->divisor[i];
    }
  }
  std::vector<double> states = model.initial_state;
  for (int n = 0; n < size; ++n)
    value += (riccati->curvature[n] * states[n] + 2 * linear[n]) * states[n];
  for (int t = 0, i = 0; t < model.horizon(); ++t) {
    gradient[t] = model.budgets[t];
    for (int n = 0; n < size; ++n, ++i) {
      const ControlModel::Step& step = model.steps[i];
      const double drift = step.state_gain * states[n];
      const double action = -step.action_gain *
                            (riccati->curvature[i + size] * drift + tilts[i]) /
                            riccati->divisor[i];
      gradient[t] -= action * action;
      states[n] = drift + step.action_gain * action + noise[i];
    }
  }
  return value;
}

}  // namespace wcdp
