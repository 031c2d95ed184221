#ifndef WCDP_SOLVERS_FINITE_SIMULATION_CERTAIN_PATH_H_
#define WCDP_SOLVERS_FINITE_SIMULATION_CERTAIN_PATH_H_

#include "absl/status/statusor.h"
#include "models/finite/model.h"
#include "solvers/finite/core/policy.h"

namespace wcdp {

// Where all moves are certain, a policy has one path, which ends or runs into a
// cycle. Returns its value under any criterion, or minus infinity if it meets a
// dead end. ResourceExhausted if moves are not certain, or the path takes more
// than `most_work` operations. Under a discount it may stop sooner, if no dead
// end can come.
absl::StatusOr<double> ValueOfCertainPath(const Model& model,
                                          const MarkovPolicy& policy,
                                          bool always_feasible,
                                          double most_work);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_SIMULATION_CERTAIN_PATH_H_
