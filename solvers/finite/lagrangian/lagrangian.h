#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_H_

#include <cmath>
#include <compare>
#include <vector>

#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/lagrangian/lagrangian_bound.h"
#include "solvers/finite/lagrangian/multiplier_race.h"
#include "solvers/finite/mdp/priced_project.h"

namespace wcdp {

// All that decides the bound, so it can key a cache. settings.proto explains
// each field.
struct LagrangianOptions {
  using Solver = MultiplierSolver;

  // NOLINTNEXTLINE(modernize-use-nullptr): it misreads a defaulted comparison.
  auto operator<=>(const LagrangianOptions&) const = default;

  Weights weights = Weights::kInitialState;
  std::vector<double> multipliers;
  int varying_periods = 0;
  Solver solver = Solver::kBySize;
};

// Checks a user's list, which is for one node, for each signal, or for each
// signal in each of these periods. The result is for Model::Folded.
absl::StatusOr<Multipliers> GivenMultipliers(const Model& model,
                                             const std::vector<double>& list,
                                             int stages);

// At the options' multipliers, or else at the best for their weights. Only the
// multipliers come from an optimiser, so its tolerances cannot break the bound.
// At the time limit or the work limit, they are the best so far. With a signal
// there are multipliers for each of its states.
absl::StatusOr<Lagrangian> SolveLagrangian(const Model& model,
                                           const LagrangianOptions& options,
                                           double work_limit = HUGE_VAL);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_H_
