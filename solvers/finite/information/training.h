#ifndef WCDP_SOLVERS_FINITE_INFORMATION_TRAINING_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_TRAINING_H_

#include "absl/status/status.h"
#include "models/common/random.h"
#include "solvers/finite/information/inner_method.h"
#include "solvers/finite/information/penalty/reference_path.h"
#include "solvers/finite/simulation/scenario.h"

namespace wcdp {

struct TrainingOptions {
  int steps;
  // Of kLanes paths each, in one step.
  int batches;
  // In reward scales: about how far a parameter moves in the first step.
  double pace;
  HorizonRule rule;
};

// The bound is convex in the penalty's parameters, and the inner problems'
// solutions give its gradient. This lowers it by stochastic gradient steps,
// scaled for each parameter as in Adam (Kingma and Ba, 2015). No estimate may
// use `stream`.
absl::Status Train(const PathTracer& tracer, const TrainingOptions& options,
                   const RandomStream& stream, InnerMethod* method);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_TRAINING_H_
