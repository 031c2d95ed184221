#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_AVERAGE_LAGRANGIAN_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_AVERAGE_LAGRANGIAN_H_

#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "solvers/finite/core/classes.h"
#include "solvers/finite/lagrangian/lagrangian.h"

namespace wcdp {

// The Lagrangian bound under average reward: the budgets' worth, plus each
// copy's gain when it pays for its usage. At the best multipliers it equals the
// stationary LP over the frequencies of states and actions.
struct AverageLagrangian {
  double value = 0;
  // Its values are the projects' biases h, on all states, and its constant is
  // the bound. Its occupancies are the long-run numbers of copies.
  std::shared_ptr<const Lagrangian> lagrangian;
  // By project and action: the *shaped* reward R + E[h] - h. Along any path it
  // has the same long-run mean as R, and it varies far less.
  ActionTables shaped;
  // That less the gain, and far less for an action that gives up gain for good.
  ActionTables scores;
  // What a state is worth where a plan ends: its bias, and far more if its gain
  // is higher.
  SeparableValue terminal;
  // By move: the long-run number of copies, and whether any policy could go on
  // making it.
  std::vector<double> frequencies;
  std::vector<bool> lasting;
  // With a signal: the same for Model::Folded, which alone has the three above.
  std::shared_ptr<const AverageLagrangian> folded;
};

// At the given multipliers, or else at the best. Only the multipliers come from
// an optimiser, so its tolerances cannot break the bound.
absl::StatusOr<AverageLagrangian> SolveAverageLagrangian(
    const Classes& classes, const LagrangianOptions& options,
    double work_limit);

// The same for a model with a signal, given the classes of Model::Folded.
absl::StatusOr<AverageLagrangian> SolveAverageLagrangian(
    const Model& model, const Classes& folded, const LagrangianOptions& options,
    double work_limit);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_AVERAGE_LAGRANGIAN_H_
