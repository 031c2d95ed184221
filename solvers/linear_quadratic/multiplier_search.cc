#include "solvers/linear_quadratic/multiplier_search.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "nlopt.h"
#include "solvers/common/limits.h"
#include "solvers/linear_quadratic/riccati.h"

namespace wcdp {
namespace {

constexpr double kPapersMargin = 0.001;
constexpr double kRelativeGain = 1e-12;

struct Objective {
  const DualFunction& function;
  // NLopt's first step suits a function and variables of size 1.
  double multiplier_scale;
  double value_scale;
  DualOptimum best;
  int evaluations = 0;
  nlopt_opt optimizer = nullptr;
};

double NegatedDual(unsigned size, const double* point, double* gradient,
                   void* data) {
  Objective& objective = *static_cast<Objective*>(data);
  ++objective.evaluations;
  if (TimeIsUp()) nlopt_force_stop(objective.optimizer);
  std::vector<double> multipliers(size), slack(size);
  for (unsigned t = 0; t < size; ++t)
    multipliers[t] = std::max(0.0, point[t]) * objective.multiplier_scale;
  const double value = objective.function(multipliers, absl::MakeSpan(slack));
  for (unsigned t = 0; gradient != nullptr && t < size; ++t) {
    gradient[t] =
        -slack[t] * objective.multiplier_scale / objective.value_scale;
  }
  if (!std::isfinite(value)) return HUGE_VAL;  // SLSQP's line search backs off.
  if (value > objective.best.value)
    objective.best = {std::move(multipliers), value, CONVERGED};
  return -value / objective.value_scale;
}

DualOptimum Climb(const ControlModel& model, const DualFunction& function,
                  std::vector<double> start, MultiplierDomain domain,
                  int evaluations) {
  const int size = model.horizon();
  std::vector<double> ceilings(size, HUGE_VAL);
  for (int i = 0; i < model.steps.size(); ++i) {
    double& ceiling = ceilings[i / model.projects()];
    ceiling = std::min(ceiling, model.steps[i].action_cost);
  }
  const double scale = *std::max_element(ceilings.begin(), ceilings.end());
  for (double& ceiling : ceilings) {
    ceiling = domain == MultiplierDomain::kCapped
                  ? ceiling * (1 - kPapersMargin) / scale
                  : HUGE_VAL;
  }
  std::vector<double> point(size);
  const double first_value = function(start, absl::MakeSpan(point));
  const double budget =
      *std::max_element(model.budgets.begin(), model.budgets.end());
  Objective objective{function,
                      scale,
                      10 * scale * (budget > 0 ? budget : 1),
                      {std::move(start), first_value, CONVERGED}};

  const std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> optimizer(
      nlopt_create(NLOPT_LD_SLSQP, size), nlopt_destroy);
  objective.optimizer = optimizer.get();
  nlopt_set_min_objective(optimizer.get(), NegatedDual, &objective);
  nlopt_set_lower_bounds1(optimizer.get(), 0);
  nlopt_set_upper_bounds(optimizer.get(), ceilings.data());
  nlopt_set_ftol_rel(optimizer.get(), kRelativeGain / 100);
  // NLopt's own verdict is not needed: any point gives a valid bound, and the
  // search has converged when a fresh start from the best one gains nothing.
  while (objective.evaluations < evaluations) {
    const double before = objective.best.value;
    for (int t = 0; t < size; ++t)
      point[t] = std::min(objective.best.multipliers[t] / scale, ceilings[t]);
    nlopt_set_maxeval(optimizer.get(), evaluations - objective.evaluations);
    double ignored = 0;
    nlopt_optimize(optimizer.get(), point.data(), &ignored);
    if (TimeIsUp()) break;
    if (!(objective.best.value - before > kRelativeGain * std::abs(before)))
      return objective.best;
  }
  objective.best.stop_reason = TimeIsUp() ? TIME_LIMIT : ITERATION_LIMIT;
  return objective.best;
}

bool IsStationary(const DualFunction& function,
                  const std::vector<double>& multipliers, double budget) {
  std::vector<double> slack(multipliers.size());
  function(multipliers, absl::MakeSpan(slack));
  const double negligible =
      1e-9 * *std::max_element(multipliers.begin(), multipliers.end());
  for (int t = 0; t < slack.size(); ++t) {
    if ((multipliers[t] > negligible ? std::abs(slack[t]) : slack[t]) >
        1e-3 * budget)
      return false;
  }
  return true;
}

}  // namespace

DualOptimum MaximizeDual(const ControlModel& model,
                         const DualFunction& function,
                         std::vector<double> start, MultiplierDomain domain,
                         int evaluations) {
  DualOptimum best =
      Climb(model, function, std::move(start), domain, evaluations);
  const double budget =
      *std::max_element(model.budgets.begin(), model.budgets.end());
  if (domain == MultiplierDomain::kCapped || TimeIsUp() ||
      IsStationary(function, best.multipliers, budget))
    return best;

  // The climb has run into the edge of the convex domain, along which it cannot
  // slide. Start again from inside, behind a barrier that is then lowered.
  DualOptimum inside = best;
  for (double& multiplier : inside.multipliers) multiplier *= 0.9;
  const double size =
      budget *
      *std::max_element(best.multipliers.begin(), best.multipliers.end()) /
      model.projects();
  std::vector<double> slack(model.horizon());
  for (const double weight : {1e-2, 1e-4, 1e-6}) {
    const DualFunction guarded = [&](absl::Span<const double> multipliers,
                                     absl::Span<double> gradient) {
      const double value = function(multipliers, gradient);
      return value + AddBarrier(model, multipliers, weight * size, gradient);
    };
    inside = Climb(model, guarded, inside.multipliers, domain, evaluations);
    inside.value = function(inside.multipliers, absl::MakeSpan(slack));
    if (inside.value > best.value) best = inside;
  }
  return best;
}

DualOptimum MaximizeLagrangian(const ControlModel& model,
                               MultiplierDomain domain) {
  const DualFunction bound = [&](absl::Span<const double> multipliers,
                                 absl::Span<double> gradient) {
    return LagrangianValue(model, multipliers, gradient);
  };
  const int evaluations = 2000 + 20 * model.horizon();
  // The capped optimum is a safe start, far from the edge of the convex domain.
  DualOptimum capped =
      MaximizeDual(model, bound, std::vector<double>(model.horizon()),
                   MultiplierDomain::kCapped, evaluations);
  if (domain == MultiplierDomain::kCapped) return capped;
  return MaximizeDual(model, bound, capped.multipliers, domain, evaluations);
}

}  // namespace wcdp
