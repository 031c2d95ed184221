#ifndef WCDP_SOLVERS_FINITE_INFORMATION_SEPARABLE_BOUND_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_SEPARABLE_BOUND_H_

#include <vector>

#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "solvers/common/monte_carlo.h"
#include "solvers/common/outcome.h"
#include "solvers/common/penalty_options.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/information/inner/by_state/inner_problem.h"
#include "solvers/finite/information/inner/by_state/price_solver.h"
#include "solvers/finite/simulation/evaluate.h"
#include "solvers/finite/simulation/scenario.h"

namespace wcdp {

struct RelaxationOptions {
  EvaluationOptions evaluation;
  PenaltyOptions penalty;
  InnerOptions inner;
  // Whether to raise the search's patience for as long as that pays.
  bool fit_patience;
};

// A simulation whose control is the Lagrangian bound, with that bound's greedy
// policy. The policy guides the searches and the adapted penalty.
struct GuidedSimulation : Simulation {
  const MarkovPolicy& greedy;
};

// The greedy policy as the control variate of a bound on the Lagrangian's
// penalty, or an empty sampler where it would not help.
absl::StatusOr<Sampler> GreedyControl(const GuidedSimulation& simulation,
                                      const HorizonRule& rule,
                                      const EvaluationOptions& options);

// The upper bound H(x_0) + E[inner optimum], with the `kept` constraints in the
// inner problem and the rest priced: see Decomposition. `penalty` is built on
// the options' base.
absl::StatusOr<Outcome> RelaxInformation(const GuidedSimulation& simulation,
                                         const SeparablePenalty& penalty,
                                         const std::vector<int>& kept,
                                         const RelaxationOptions& options);

// The exact relaxation with V itself as the penalty, which is V on every
// scenario (Theorem 1c of Ye, Zhu and Zhou).
absl::StatusOr<Outcome> RelaxInformationWithOptimalPenalty(
    const GuidedSimulation& simulation, const RelaxationOptions& options);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_SEPARABLE_BOUND_H_
