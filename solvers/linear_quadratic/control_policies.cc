#include "solvers/linear_quadratic/control_policies.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace wcdp {
namespace {

double SquaredNorm(absl::Span<const double> actions) {
  return std::inner_product(actions.begin(), actions.end(), actions.begin(),
                            0.0);
}

// Scales the actions up until they meet the budget, rounding included. Zero has
// no direction, so all projects then share alike.
void Stretch(double budget, absl::Span<double> actions) {
  if (SquaredNorm(actions) >= budget) return;
  if (SquaredNorm(actions) < 1e-200)
    std::fill(actions.begin(), actions.end(), 1.0);
  const double factor = std::sqrt(budget / SquaredNorm(actions)) * (1 + 1e-12);
  for (double& action : actions) action *= factor;
}

}  // namespace

// Action n is pull_n / (stiffness_n - multiplier). The unknown is the room left
// below the least stiffness, which keeps its precision as that goes to 0.
double LookAhead(const ControlModel& model, const Riccati& riccati, int period,
                 double budget, absl::Span<const double> states,
                 absl::Span<double> actions) {
  const int size = model.projects();
  std::vector<double> pull(size), excess(size);
  for (int n = 0; n < size; ++n) {
    const ControlModel::Step& step = model.steps[model.At(period, n)];
    const double next = riccati.curvature[model.At(period + 1, n)];
    pull[n] = -step.action_gain * next * step.state_gain * states[n];
    excess[n] = step.action_cost + step.action_gain * step.action_gain * next;
    actions[n] = pull[n] / excess[n];
  }
  if (SquaredNorm(actions) >= budget) return 0;

  const int softest = static_cast<int>(
      std::min_element(excess.begin(), excess.end()) - excess.begin());
  const double least = excess[softest];
  // At this room one project alone meets the budget, unless none can.
  double room = 0;
  for (int n = 0; n < size; ++n) {
    excess[n] -= least;
    room = std::max(room, std::abs(pull[n]) / std::sqrt(budget) - excess[n]);
  }
  // Newton's method on 1 / |a| rises from there to the root without overshoot.
  for (int iteration = 0; iteration < 100; ++iteration) {
    double decline = 0;
    for (int n = 0; n < size; ++n) {
      actions[n] = pull[n] == 0 ? 0 : pull[n] / (excess[n] + room);
      if (pull[n] != 0) decline += actions[n] * actions[n] / (excess[n] + room);
    }
    const double effort = SquaredNorm(actions);
    // The hard case: nothing pulls the softest project, so it takes the rest.
    if (room == 0 && effort < budget)
      actions[softest] = std::sqrt(budget - effort);
    if (effort <= budget * (1 + 1e-12)) break;
    room += effort / decline * (std::sqrt(effort / budget) - 1);
  }
  Stretch(budget, actions);
  return least - room;
}

ControlPolicy UnconstrainedPolicy(const ControlModel& model,
                                  const Riccati& unconstrained) {
  return [&](int period, absl::Span<const double> states,
             absl::Span<double> actions) {
    LookAhead(model, unconstrained, period, 0, states, actions);
  };
}

ControlPolicy ProjectionPolicy(const ControlModel& model,
                               const Riccati& unconstrained) {
  return [&](int period, absl::Span<const double> states,
             absl::Span<double> actions) {
    LookAhead(model, unconstrained, period, 0, states, actions);
    Stretch(model.budgets[period], actions);
  };
}

ControlPolicy LookaheadPolicy(const ControlModel& model,
                              const Riccati& lagrangian) {
  return [&](int period, absl::Span<const double> states,
             absl::Span<double> actions) {
    LookAhead(model, lagrangian, period, model.budgets[period], states,
              actions);
  };
}

std::vector<double> DrawNoise(const ControlModel& model,
                              const RandomStream& stream) {
  std::vector<double> noise(model.steps.size());
  for (int i = 0; i < noise.size(); ++i)
    noise[i] = std::sqrt(model.steps[i].noise_variance) * stream.Normal(i);
  return noise;
}

void ControlWalker::Move(int period, absl::Span<const double> actions) {
  for (int n = 0; n < model_.projects(); ++n) {
    const int i = model_.At(period, n);
    const ControlModel::Step& step = model_.steps[i];
    path_.cost += step.action_cost * actions[n] * actions[n];
    path_.aims[i] =
        step.state_gain * states_[n] + step.action_gain * actions[n];
    states_[n] = path_.aims[i] + noise_[i];
  }
  if (period + 1 < model_.horizon()) return;
  for (int n = 0; n < model_.projects(); ++n)
    path_.cost += model_.terminal_cost[n] * states_[n] * states_[n];
}

ControlPath Follow(const ControlModel& model, const ControlPolicy& policy,
                   absl::Span<const double> noise) {
  ControlWalker walker(model, noise);
  std::vector<double> actions(model.projects());
  for (int t = 0; t < model.horizon(); ++t) {
    policy(t, walker.states(), absl::MakeSpan(actions));
    walker.Move(t, actions);
  }
  return walker.path();
}

double Surprise(const ControlModel& model, const Riccati& riccati,
                const ControlPath& path, absl::Span<const double> noise) {
  double sum = 0;
  for (int i = 0; i < noise.size(); ++i) {
    sum += riccati.curvature[i + model.projects()] *
           ((2 * path.aims[i] + noise[i]) * noise[i] -
            model.steps[i].noise_variance);
  }
  return sum;
}

}  // namespace wcdp
