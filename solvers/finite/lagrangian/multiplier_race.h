#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_MULTIPLIER_RACE_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_MULTIPLIER_RACE_H_

#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "solvers/finite/lagrangian/lagrangian_bound.h"
#include "solvers/finite/mdp/priced_project.h"

namespace wcdp {

// Which methods take part: all; all, but the simplex method first; or only
// those that solve the projects apart.
enum class MultiplierSolver { kBySize, kOneLp, kDecomposition };

struct MultiplierRace {
  Weights weights;
  MultiplierSolver solver;
  // The first `fitted` of `stages` stages have multipliers of their own. The
  // others repeat the last.
  int fitted, stages;
  double work_limit;
};

// The least Lagrangian bound of a model without a signal. Four methods can find
// it, and each is a hundred times too slow on some problems. So they race: see
// RunRace. A method wins only if the true bound at its multipliers bears it
// out; if none does, the best bound is returned. FailedPrecondition if the
// budgets cannot hold on average.
absl::StatusOr<Lagrangian> RaceForMultipliers(const Model& model,
                                              const MultiplierRace& race);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_MULTIPLIER_RACE_H_
