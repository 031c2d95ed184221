#ifndef WCDP_SOLVERS_FINITE_INFORMATION_RELAXATION_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_RELAXATION_H_

#include <memory>

#include "absl/status/statusor.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/monte_carlo.h"
#include "solvers/finite/information/inner/inner_solver.h"
#include "solvers/finite/information/penalty/penalty.h"
#include "solvers/finite/simulation/evaluate.h"

namespace wcdp {

// Samples an information relaxation: a penalty's start value plus the mean
// optimum of its inner problems bounds the optimal value. The penalty and the
// solver must outlive the result.
template <typename Inner>
Sampler RelaxationSampler(const Simulation& simulation, const HorizonRule& rule,
                          const Penalty<Inner>& penalty,
                          const InnerSolver<Inner>& solver) {
  return [simulation, rule, &penalty,
          &solver](int number) -> absl::StatusOr<double> {
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    const Scenario scenario = simulation.Draw(rule, number);
    WCDP_ASSIGN_OR_RETURN(const std::unique_ptr<Inner> inner,
                          penalty.Pose(scenario));
    WCDP_ASSIGN_OR_RETURN(const double optimum, solver.Solve(*inner));
    return penalty.start_value() + optimum;
  };
}

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_RELAXATION_H_
