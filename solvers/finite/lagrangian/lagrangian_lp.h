#ifndef WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_LP_H_
#define WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_LP_H_

#include <algorithm>
#include <cmath>
#include <optional>

#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "solvers/common/stop_reason.pb.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/mdp/priced_project.h"

namespace wcdp {

struct MultiplierFit {
  // Whether it converged, and the true bound at its multipliers agrees.
  bool IsBorneOut(const Model& model, double bound) const {
    return stop_reason == CONVERGED &&
           std::abs(bound - objective) <=
               1e-7 * std::max(std::abs(bound), model.typical_reward());
  }

  Multipliers multipliers;
  // The least weighted bound, as the optimiser sees it. Not safe to report.
  double objective;
  StopReason stop_reason = CONVERGED;
  // See Lagrangian. Only the LP gives them.
  std::optional<ActionTables> occupancies;
  // About the most that better multipliers could take off, if that is known.
  std::optional<double> remaining;
};

// The best multipliers for `stages` stages, from the dual of Ye, Zhu and Zhou's
// LP [8]: choose each project's discounted frequencies of states and actions so
// that the budgets hold on average. FailedPrecondition if CLP finds that they
// cannot.
absl::StatusOr<MultiplierFit> FitMultipliersByLp(const Model& model, int stages,
                                                 Weights weights,
                                                 double most_work = HUGE_VAL);

// The operations that this is likely to take.
double ForecastSimplex(const Model& model, int stages);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_LAGRANGIAN_LAGRANGIAN_LP_H_
