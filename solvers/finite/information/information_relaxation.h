#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INFORMATION_RELAXATION_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INFORMATION_RELAXATION_H_

#include <vector>

#include "absl/status/statusor.h"
#include "models/common/random.h"
#include "models/finite/model.h"
#include "solvers/common/outcome.h"
#include "solvers/common/settings.pb.h"
#include "solvers/finite/exact.h"
#include "solvers/finite/information/inner_problem.h"
#include "solvers/finite/knapsack/knapsack.h"
#include "solvers/finite/policies/policy.h"
#include "solvers/finite/policies/scenario.h"
#include "solvers/finite/separable_value.h"

namespace wcdp {

// What an information relaxation shares with the policies on its scenarios.
struct Simulation {
  Scenario Draw(const HorizonRule& rule, int scenario) const {
    return {coupling, rule, stream.Child(scenario)};
  }

  const Model& model;
  const Knapsack& knapsack;
  const Coupling& coupling;
  const Penalty& lagrangian;
  const Policy& greedy;
  // Scenario i is child i.
  RandomStream stream;
  // If not null, the policies' control variate, with all its periods.
  const ExactValue* exact = nullptr;
};

// A policy's value, with the Lagrangian bound as the control variate [10].
absl::StatusOr<Outcome> EvaluatePolicy(const Simulation& simulation,
                                       const Policy& policy,
                                       const Settings& settings);

// The relaxed inner optimum on one scenario, or an upper bound on it, by the
// settings' inner solver.
absl::StatusOr<double> InnerValue(const Simulation& simulation,
                                  const Decomposition& decomposition,
                                  const Scenario& scenario,
                                  const Settings& settings);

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
