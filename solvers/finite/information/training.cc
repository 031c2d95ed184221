#include "solvers/finite/information/training.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/common/statistics.h"

namespace wcdp {
namespace {

using Parameters = TrainedPenalty::Parameters;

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
    const double floor = kLeastSquare * Mean(square_) + 1e-8;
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

// One batch's part in a step.
struct GradientBatch {
  GradientBatch(const LaneLayout& layout, size_t parameters)
      : batch(layout), gradient(parameters) {}

  // On fresh paths: training on the same ones twice fits their noise.
  absl::Status FindGradient(const Simulation& simulation,
                            const HorizonRule& rule, const RandomStream& stream,
                            const TrainedPenalty& penalty,
                            const SweepSolver& solver) {
    Simulation fresh = simulation;
    fresh.stream = stream;
    fresh.sharing_signal = kLanes;
    for (int lane = 0; lane < kLanes; ++lane) {
      WCDP_ASSIGN_OR_RETURN(paths[lane],
                            penalty.tracer().Trace(fresh.Draw(rule, lane)));
      if (lane == 0) batch.Reset(paths[0]->nodes);
      penalty.PoseLane(*paths[lane], lane, &batch);
    }
    WCDP_RETURN_IF_ERROR(solver.Sweep(&batch));
    const SweepPlan& plan = solver.plan();
    const Smoothing& last = plan.grid == nullptr ? plan.prices : plan.knapsacks;
    FindFlows(static_cast<float>(last.last_width), &batch, &flows);
    absl::c_fill(gradient, 0);
    for (int lane = 0; lane < kLanes; ++lane)
      penalty.AddGradient(*paths[lane], batch, flows, lane, &gradient);
    return absl::OkStatus();
  }

  std::array<std::shared_ptr<const ReferencePath>, kLanes> paths;
  InnerBatch batch;
  PeriodRows<Lanes> flows;
  Parameters gradient;
};

}  // namespace

absl::Status Train(const Simulation& simulation, const SweepSolver& solver,
                   const TrainingOptions& options, TrainedPenalty* penalty) {
  Parameters& parameters = penalty->parameters();
  Adam adam(penalty->StepSizes());
  std::vector<GradientBatch> batches(
      options.batches, GradientBatch(penalty->layout(), parameters.size()));
  Parameters mean(parameters.size());
  for (int step = 0, averaged = 0; step < options.steps; ++step) {
    WCDP_RETURN_IF_ERROR(TryParallelFor(options.batches, [&](int i) {
      return batches[i].FindGradient(simulation, options.rule,
                                     simulation.stream.Child(step).Child(i),
                                     *penalty, solver);
    }));
    Parameters& gradient = batches[0].gradient;
    for (int i = 1; i < options.batches; ++i) {
      for (size_t j = 0; j < gradient.size(); ++j)
        gradient[j] += batches[i].gradient[j];
    }
    const double left = 1 - static_cast<double>(step) / options.steps;
    adam.Step(gradient, options.step_size * left, &parameters);
    if (left > kAveragedShare && step + 1 < options.steps) continue;
    ++averaged;
    for (size_t j = 0; j < mean.size(); ++j)
      mean[j] += (parameters[j] - mean[j]) / averaged;
  }
  parameters = std::move(mean);
  return absl::OkStatus();
}

}  // namespace wcdp
