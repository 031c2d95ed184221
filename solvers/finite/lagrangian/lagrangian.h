#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_H_

#include <cmath>
#include <compare>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "solvers/common/stop_reason.pb.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/mdp/priced_project.h"

namespace wcdp {

// The Lagrangian bound, [6] of Ye, Zhu and Zhou, or [38] over a finite horizon:
//   J(x) = sum of discount^t multipliers_t . budget_t + sum of H^n(x_n),
// where H^n solves project n with rewards R - multipliers . usage. It is an
// upper bound and a supersolution for any multipliers of the right sign.
struct Lagrangian {
  Multipliers multipliers;
  SeparableValue value;
  StopReason stop_reason = CONVERGED;
  std::string note;
  // The relaxed optimum, where one LP found it. By project, period and action:
  // the expected number of copies that take it, times discount^period. Over an
  // infinite horizon the last stage sums all later periods.
  std::optional<ActionTables> occupancies;
};

// All that decides the bound, so it can key a cache. settings.proto explains
// each field.
struct LagrangianOptions {
  enum class Solver { kBySize, kOneLp, kDecomposition };

  // NOLINTNEXTLINE(modernize-use-nullptr): it misreads a defaulted comparison.
  auto operator<=>(const LagrangianOptions&) const = default;

  Weights weights = Weights::kInitialState;
  std::vector<double> multipliers;
  int varying_periods = 0;
  Solver solver = Solver::kBySize;
};

// Checks a user's list, which is for one of these stages or for each.
absl::StatusOr<Multipliers> GivenMultipliers(const Model& model,
                                             const std::vector<double>& list,
                                             int stages);

// Over a finite horizon, `multipliers` needs a stage for each period.
Lagrangian EvaluateLagrangian(const Model& model, Multipliers multipliers);

// At the options' multipliers, or else at the best for their weights. Only the
// multipliers come from an optimiser, so its tolerances cannot break the bound.
// At the time limit or the work limit, they are the best so far.
absl::StatusOr<Lagrangian> SolveLagrangian(const Model& model,
                                           const LagrangianOptions& options,
                                           double work_limit = HUGE_VAL);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_H_
