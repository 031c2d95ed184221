#ifndef WCDP_SOLVERS_FINITE_INFORMATION_TRAINING_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_TRAINING_H_

#include "absl/status/status.h"
#include "solvers/finite/information/inner/by_graph/graph_solver.h"
#include "solvers/finite/information/penalty/trained_penalty.h"
#include "solvers/finite/simulation/evaluate.h"

namespace wcdp {

struct TrainingOptions {
  // At least 1.
  int steps;
  // In each step.
  int paths;
  HorizonRule rule;
};

// The bound is convex in the penalty's parameters, and the inner problems'
// solutions give its gradient. This lowers it by stochastic gradient steps,
// scaled for each parameter as in Adam (Kingma and Ba, 2015). No estimate may
// use the simulation's scenarios.
absl::Status Train(const Simulation& simulation, const GraphSolver& solver,
                   const TrainingOptions& options, TrainedPenalty* penalty);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_TRAINING_H_
