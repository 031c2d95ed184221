#include "solvers/finite/information/training.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/common/statistics.h"

namespace wcdp {
namespace {

using Parameters = PenaltyTerms::Parameters;

// The result is the mean of the last steps' parameters.
constexpr double kAveragedShare = 0.4;

class Adam {
 public:
  explicit Adam(Parameters step_sizes)
      : step_sizes_(std::move(step_sizes)),
        slope_(step_sizes_.size()),
        square_(step_sizes_.size()) {}

  void Step(const Parameters& gradient, double step_size,
            Parameters* parameters) {
    constexpr double kSlopeMemory = 0.7;
    constexpr double kSquareMemory = 0.95;
    // A parameter that few paths meet would otherwise move by their noise.
    constexpr double kLeastSquare = 0.01;
    CountWork(10.0 * step_sizes_.size());
    weight_ = kSquareMemory * weight_ + 1;
    for (size_t i = 0; i < step_sizes_.size(); ++i) {
      slope_[i] += (1 - kSlopeMemory) * (gradient[i] - slope_[i]);
      square_[i] += (gradient[i] * gradient[i] - square_[i]) / weight_;
    }
    const auto changes =
        absl::MakeConstSpan(square_).subspan(PenaltyTerms::kCommon);
    const double floor = kLeastSquare * Mean(changes) + 1e-30;
    for (size_t i = 0; i < step_sizes_.size(); ++i)
      (*parameters)[i] -= step_size * step_sizes_[i] * slope_[i] /
                          std::sqrt(square_[i] + floor);
  }

 private:
  const Parameters step_sizes_;
  // Running means of the gradient and of its square.
  Parameters slope_, square_;
  double weight_ = 0;
};

// On fresh paths: training on the same ones twice fits their noise. Each part
// takes its share of them.
absl::Status FindGradients(const Simulation& simulation,
                           const GraphSolver& solver,
                           const TrainingOptions& options,
                           const TrainedPenalty& penalty, int step,
                           std::vector<Parameters>* parts) {
  return TryParallelFor(parts->size(), [&](int part) -> absl::Status {
    Parameters& gradient = (*parts)[part];
    gradient.assign(penalty.terms().parameters().size(), 0);
    for (size_t i = part; i < options.paths; i += parts->size()) {
      const Scenario scenario =
          simulation.Draw(options.rule, step * options.paths + i);
      WCDP_RETURN_IF_ERROR(
          solver.Solve(*penalty.PoseForGradient(scenario, &gradient)).status());
    }
    return absl::OkStatus();
  });
}

}  // namespace

absl::Status Train(const Simulation& simulation, const GraphSolver& solver,
                   const TrainingOptions& options, TrainedPenalty* penalty) {
  // Their number must not depend on the threads, or the sums would.
  constexpr int kMostParts = 8;
  PenaltyTerms& terms = penalty->terms();
  Parameters parameters = terms.parameters(), mean(parameters.size());
  Adam adam(terms.StepSizes());
  std::vector<Parameters> parts(std::min(options.paths, kMostParts));
  for (int step = 0, averaged = 0; step < options.steps; ++step) {
    WCDP_RETURN_IF_ERROR(
        FindGradients(simulation, solver, options, *penalty, step, &parts));
    Parameters& gradient = parts[0];
    for (int i = 1; i < parts.size(); ++i) {
      for (size_t j = 0; j < gradient.size(); ++j) gradient[j] += parts[i][j];
    }
    const double left = 1 - static_cast<double>(step) / options.steps;
    adam.Step(gradient, left, &parameters);
    terms.set_parameters(parameters);
    if (left > kAveragedShare && step + 1 < options.steps) continue;
    ++averaged;
    for (size_t j = 0; j < mean.size(); ++j)
      mean[j] += (parameters[j] - mean[j]) / averaged;
  }
  terms.set_parameters(std::move(mean));
  return absl::OkStatus();
}

}  // namespace wcdp
