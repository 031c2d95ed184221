#ifndef WCDP_SOLVERS_FINITE_SIMULATION_LONG_RUN_LONG_RUN_VALUE_H_
#define WCDP_SOLVERS_FINITE_SIMULATION_LONG_RUN_LONG_RUN_VALUE_H_

#include "absl/status/statusor.h"
#include "solvers/finite/simulation/evaluate.h"
#include "solvers/finite/simulation/long_run/long_paths.h"

namespace wcdp {

// A policy's long-run reward for each period. It is exact where
// `exact_control` allows and the states are few or the moves certain. Otherwise
// it is the mean shaped reward of independent paths after a burn-in, which the
// note states. That is a bound only if the run has settled: see settling.h.
absl::StatusOr<Outcome> EvaluateLongRun(const AverageSimulation& simulation,
                                        const Policy& policy,
                                        const EvaluationOptions& options);

// Its mean reward in the periods from `burn_in` up to `periods`. That is no
// bound.
absl::StatusOr<Outcome> EvaluateOverPeriods(const AverageSimulation& simulation,
                                            const Policy& policy,
                                            const EvaluationOptions& options,
                                            int burn_in, int periods);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_SIMULATION_LONG_RUN_LONG_RUN_VALUE_H_
