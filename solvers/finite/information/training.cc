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

using Parameters = TrainedPenalty::Parameters;

// The result is the mean of the last steps' parameters.
constexpr double kAveragedShare = 0.4;

class Descent {
 public:
  explicit Descent(Parameters paces)
      : paces_(std::move(paces)),
        slope_(paces_.size()),
        square_(paces_.size()) {}

  void Step(const Parameters& gradient, double pace, Parameters* parameters) {
    constexpr double kSlopeMemory = 0.7;
    constexpr double kSquareMemory = 0.95;
    // A parameter that few paths meet would otherwise move by their noise.
    constexpr double kLeastSquare = 0.01;
    CountWork(10.0 * paces_.size());
    weight_ = kSquareMemory * weight_ + 1;
    for (size_t i = 0; i < paces_.size(); ++i) {
      slope_[i] += (1 - kSlopeMemory) * (gradient[i] - slope_[i]);
      square_[i] += (gradient[i] * gradient[i] - square_[i]) / weight_;
    }
    const double floor = kLeastSquare * Mean(square_) + 1e-8;
    for (size_t i = 0; i < paces_.size(); ++i)
      (*parameters)[i] -=
          pace * paces_[i] * slope_[i] / std::sqrt(square_[i] + floor);
  }

 private:
  const Parameters paces_;
  // Running means of the gradient and of its square.
  Parameters slope_, square_;
  double weight_ = 0;
};

// One batch's part in a step.
struct Learner {
  explicit Learner(const Layout& layout) : batch(layout) {}

  // On fresh paths: training on the same ones twice fits their noise.
  absl::Status FindGradient(const InnerMethod& method, const PathTracer& tracer,
                            const HorizonRule& rule,
                            const RandomStream& stream) {
    paths.resize(kLanes);
    for (int lane = 0; lane < kLanes; ++lane) {
      WCDP_ASSIGN_OR_RETURN(paths[lane],
                            tracer.Trace(rule, stream.Child(lane)));
    }
    method.Pose(paths, &batch);
    WCDP_RETURN_IF_ERROR(method.Sweep(&batch));
    const Cooling& last = method.plan.grid == nullptr ? method.plan.prices
                                                      : method.plan.knapsacks;
    FindFlows(static_cast<float>(last.last_width), &batch, &flows);
    gradient.assign(method.parameters.size(), 0);
    for (int lane = 0; lane < paths.size(); ++lane)
      method.penalty->AddGradient(*method.coupling, paths[lane], batch, flows,
                                  lane, &gradient);
    return absl::OkStatus();
  }

  std::vector<ReferencePath> paths;
  InnerBatch batch;
  PeriodRows<Lanes> flows;
  Parameters gradient;
};

}  // namespace

absl::Status Train(const PathTracer& tracer, const TrainingOptions& options,
                   const RandomStream& stream, InnerMethod* method) {
  if (options.steps == 0) return absl::OkStatus();
  Descent descent(method->penalty->Paces());
  std::vector<Learner> learners(options.batches,
                                Learner(method->penalty->layout()));
  Parameters mean(method->parameters.size());
  for (int step = 0, averaged = 0; step < options.steps; ++step) {
    WCDP_RETURN_IF_ERROR(TryParallelFor(options.batches, [&](int i) {
      return learners[i].FindGradient(*method, tracer, options.rule,
                                      stream.Child(step).Child(i));
    }));
    Parameters& gradient = learners[0].gradient;
    for (int i = 1; i < options.batches; ++i) {
      for (size_t j = 0; j < gradient.size(); ++j)
        gradient[j] += learners[i].gradient[j];
    }
    const double left = 1 - static_cast<double>(step) / options.steps;
    descent.Step(gradient, options.pace * left, &method->parameters);
    if (left > kAveragedShare && step + 1 < options.steps) continue;
    ++averaged;
    for (size_t j = 0; j < mean.size(); ++j)
      mean[j] += (method->parameters[j] - mean[j]) / averaged;
  }
  method->parameters = std::move(mean);
  return absl::OkStatus();
}

}  // namespace wcdp
