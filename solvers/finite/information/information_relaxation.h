#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INFORMATION_RELAXATION_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INFORMATION_RELAXATION_H_

#include <vector>

#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "solvers/common/monte_carlo.h"
#include "solvers/common/outcome.h"
#include "solvers/common/settings.pb.h"
#include "solvers/finite/information/inner_problem.h"
#include "solvers/finite/separable_value.h"
#include "solvers/finite/simulation/evaluate.h"
#include "solvers/finite/simulation/scenario.h"

namespace wcdp {

// The relaxed inner optimum on one scenario, or an upper bound on it, by the
// settings' inner solver. `log`, if not null, hears how the search ended.
absl::StatusOr<double> InnerValue(const Simulation& simulation,
                                  const Decomposition& decomposition,
                                  const Scenario& scenario,
                                  const Settings& settings,
                                  SearchLog* log = nullptr);

// The upper bound H(x_0) + E[inner optimum], with the `kept` constraints in the
// inner problem and the rest priced: see Decomposition.
absl::StatusOr<Outcome> RelaxInformation(const Simulation& simulation,
                                         const Penalty& penalty,
                                         const std::vector<int>& kept,
                                         const Settings& settings);

// The exact relaxation with V itself as the penalty, which is V on every
// scenario (Theorem 1c).
absl::StatusOr<Outcome> RelaxInformationWithOptimalPenalty(
    const Simulation& simulation, const Settings& settings);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INFORMATION_RELAXATION_H_
