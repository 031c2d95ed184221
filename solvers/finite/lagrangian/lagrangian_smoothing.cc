#include "solvers/finite/lagrangian/lagrangian_smoothing.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "Eigen/Cholesky"
#include "models/common/portable_math.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/common/product_kernel.h"
#include "solvers/finite/lagrangian/scaled_multipliers.h"
#include "solvers/finite/mdp/priced_project.h"
#include "solvers/finite/mdp/soft_project.h"

namespace wcdp {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr int kMostSoftGroups = 8;
constexpr double kFirstTemperature = 0.1;
constexpr double kWarmestFloor = 1e-6;
constexpr double kLastTemperature = 1e-11;
constexpr double kCooling = 0.25;
constexpr int kUsualTemperatures = 10;
constexpr int kMostNewtonSteps = 50;
constexpr double kMostSoftMultipliers = 1000;
constexpr double kMostSoftNumbers = 5e7;
constexpr double kSoftAim = 1e-8;

// The soft bound, in the units of ScaledMultipliers. A barrier x - log x, which
// fades with the temperature, keeps each multiplier's sign, and keeps it
// moderate where any large one would do. It lets a budget be exceeded by the
// temperature.
class SoftBound {
 public:
  SoftBound(const Model& model, const ScaledMultipliers& units, int stages,
            Weights weights)
      : units_(units),
        carries_over_(model.carries_over()),
        size_(units.size()),
        weights_(size_),
        budgets_(size_),
        signs_(size_) {
    for (const Project& project : model.projects())
      projects_.emplace_back(model, project, stages, weights);
    for (int i = 0; i < size_; ++i) {
      weights_[i] = units.weight(i);
      budgets_[i] = units.budgets()[i];
      signs_[i] = units.constraint(i).ClampMultiplier(1) +
                  units.constraint(i).ClampMultiplier(-1);
    }
  }

  // Each multiplier's discount; and its sign, or 0 if it is free.
  const VectorXd& weights() const { return weights_; }
  const VectorXd& signs() const { return signs_; }

  // Infinite for a wrong sign.
  double Value(const VectorXd& point, double temperature) {
    double value = point.dot(budgets_);
    for (int i = 0; i < size_ && temperature > 0; ++i) {
      if (signs_[i] == 0) continue;
      if (signs_[i] * point[i] <= 0) return HUGE_VAL;
      const double size = std::abs(point[i]);
      value += temperature * weights_[i] * (size - PortableLog(size));
    }
    const std::vector<double> listed =
        units_.Prices({point.data(), static_cast<size_t>(size_)});
    const VectorXd prices = Eigen::Map<const VectorXd>(listed.data(), size_);
    std::vector<double> values(projects_.size());
    ParallelFor(static_cast<int>(values.size()), [&](int n) {
      values[n] = projects_[n].Solve(prices, temperature);
    });
    for (const double own : values) value += own;
    return value;
  }

  struct Slope {
    VectorXd gradient;
    MatrixXd hessian;
    double earned = 0;
  };

  // Where Value was last called.
  Slope SlopeAt(const VectorXd& point, double temperature) {
    const int groups = std::min<int>(kMostSoftGroups, projects_.size());
    const int height =
        (size_ + kWidestVector - 1) / kWidestVector * kWidestVector;
    std::vector<Slope> parts(
        groups, {VectorXd::Zero(size_), MatrixXd::Zero(height, size_)});
    ParallelFor(groups, [&](int group) {
      Slope& part = parts[group];
      for (int n = group; n < projects_.size(); n += groups)
        part.earned +=
            projects_[n].AddDerivatives(&part.gradient, &part.hessian);
    });
    Slope slope = std::move(parts[0]);
    for (int group = 1; group < groups; ++group) {
      slope.gradient += parts[group].gradient;
      slope.hessian += parts[group].hessian;
      slope.earned += parts[group].earned;
    }
    slope.hessian.conservativeResize(size_, size_);
    if (carries_over_) Accumulate(&slope);
    slope.gradient += budgets_;
    for (int i = 0; i < size_; ++i) {
      if (signs_[i] == 0) continue;
      const double slack = temperature * weights_[i] / point[i];
      const double grace = temperature * weights_[i] * signs_[i];
      slope.gradient[i] += grace - slack;
      slope.hessian(i, i) += slack / point[i];
      slope.earned -= grace * point[i];
    }
    return slope;
  }

 private:
  // From the slope in the prices to that in the point.
  void Accumulate(Slope* slope) const {
    const auto by_column = [&](double* first) {
      units_.Accumulate({first, static_cast<size_t>(size_)});
    };
    by_column(slope->gradient.data());
    MatrixXd whole = slope->hessian.selfadjointView<Eigen::Lower>();
    for (int side = 0; side < 2; ++side) {
      for (int j = 0; j < size_; ++j) by_column(whole.col(j).data());
      whole.transposeInPlace();
    }
    slope->hessian = std::move(whole);
  }

  const ScaledMultipliers& units_;
  const bool carries_over_;
  const int size_;
  VectorXd weights_, budgets_, signs_;
  std::vector<SoftProject> projects_;
};

// Moves the point to the soft bound's minimum, where each budget is met within
// `tolerance`. Returns what the soft policies then earn, less what their misses
// are worth; nothing if the steps or the work run out.
std::optional<double> MinimiseSoftly(SoftBound& bound, double temperature,
                                     double tolerance, double most_work,
                                     VectorXd* point) {
  const Limits limits;
  double value = bound.Value(*point, temperature);
  // Where no actions tie there is no curvature, so a step needs a limit.
  double reach = 10 * temperature;
  for (int steps = 0; steps < kMostNewtonSteps; ++steps) {
    SoftBound::Slope slope = bound.SlopeAt(*point, temperature);
    const double miss =
        slope.gradient.cwiseQuotient(bound.weights()).lpNorm<Eigen::Infinity>();
    if (miss <= tolerance) return slope.earned + slope.gradient.dot(*point);
    slope.hessian.diagonal() += miss / reach * bound.weights();
    CountWork(std::pow(point->size(), 3) / 8);
    VectorXd step = -slope.hessian.ldlt().solve(slope.gradient);
    for (reach *= 3;; step /= 2, reach /= 2) {
      if (TimeIsUp() || limits.work() > most_work || !step.allFinite() ||
          *point + step == *point)
        return std::nullopt;
      const double next = bound.Value(*point + step, temperature);
      // The last term is rounding.
      if (next <=
          value + 0.01 * slope.gradient.dot(step) + 1e-14 * std::abs(value)) {
        value = next;
        break;
      }
    }
    *point += step;
  }
  return std::nullopt;
}

}  // namespace

std::optional<MultiplierFit> FitMultipliersBySmoothing(const Model& model,
                                                       int stages,
                                                       Weights weights,
                                                       double most_work,
                                                       double rival_work) {
  const Limits limits;
  const ScaledMultipliers units(model, stages);
  SoftBound bound(model, units, stages, weights);
  VectorXd point = kFirstTemperature * bound.signs(), warmer, best;
  double least = HUGE_VAL, floor = -HUGE_VAL, warmer_earned = -HUGE_VAL;
  const auto consider = [&](const VectorXd& other) {
    const VectorXd signed_right =
        (bound.signs().array() * other.array() < 0).select(0, other);
    if (const double value = bound.Value(signed_right, 0); value < least) {
      least = value;
      best = signed_right;
    }
  };
  bool converged = false;
  double temperature = kFirstTemperature;
  for (int done = 1; temperature > kLastTemperature; ++done) {
    // The second term is the values' rounding, over the temperature.
    const double tolerance =
        model.num_copies() *
        std::max(1e-3 * temperature, 1e-16 * stages / temperature);
    const std::optional<double> earned = MinimiseSoftly(
        bound, temperature, tolerance, most_work - limits.work(), &point);
    consider(point);
    if (!earned) break;
    // Near the end all moves in proportion to the temperature, which shows
    // where it would be at 0.
    constexpr double kOnToZero = kCooling / (1 - kCooling);
    // A larger miss could be worth more at the best multipliers than at these.
    if (temperature <= kWarmestFloor) {
      consider(point + kOnToZero * (point - warmer));
      floor = *earned;
      const double aim = kSoftAim * (1 + std::abs(least));
      converged = least - floor <= aim ||
                  std::abs(least - floor -
                           kOnToZero * (floor - warmer_earned)) <= aim / 10;
    }
    // The first temperature is the dearest, and says little about the others.
    if (converged ||
        (done > 1 &&
         limits.work() / done * (kUsualTemperatures - done) > 2 * rival_work))
      break;
    temperature *= kCooling;
    VectorXd guess = point;
    if (warmer.size() > 0) guess += kCooling * (point - warmer);
    warmer = point;
    warmer_earned = *earned;
    if (bound.Value(guess, temperature) < bound.Value(point, temperature))
      point = guess;
  }
  if (best.size() == 0) return std::nullopt;
  MultiplierFit fit{units.Unscale(best), least * model.reward_scale()};
  if (!converged) {
    fit.stop_reason = TimeIsUp() ? TIME_LIMIT : ITERATION_LIMIT;
    if (!std::isinf(floor))
      fit.remaining = (least - floor) * model.reward_scale();
  }
  return fit;
}

double ForecastSmoothing(const Model& model, int stages) {
  constexpr double kUsualNewtonSteps = 80;
  const double size = 1.0 * stages * model.num_constraints();
  const double actions = CountActions(model, /*with_copies=*/false);
  double arcs = 0, most_states = 0;
  for (const Project& project : model.projects()) {
    arcs += static_cast<double>(project.stages[0].next_state.size());
    most_states = std::max<double>(most_states, project.num_states());
  }
  if (!model.horizon() || size > kMostSoftMultipliers ||
      most_states * size > kMostSoftNumbers ||
      stages * actions > kMostSoftNumbers)
    return HUGE_VAL;
  const double period =
      actions * (25 + size / 2 + size * size / 500) + arcs * (2 + size / 50);
  return kUsualNewtonSteps * (stages * period + size * size * size / 8);
}

}  // namespace wcdp
