#ifndef WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_PENALTY_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_PENALTY_H_

#include <memory>

#include "absl/status/statusor.h"
#include "solvers/finite/simulation/scenario.h"

namespace wcdp {

// A charge for foresight, which has mean 0 for any policy that cannot see
// ahead. It turns scenarios into inner problems: see InnerSolver. Thread-safe.
template <typename Inner>
class Penalty {
 public:
  virtual ~Penalty() = default;

  // What a scenario's bound adds to its inner optimum.
  virtual double start_value() const = 0;
  // The scenario must outlive the result.
  virtual absl::StatusOr<std::unique_ptr<Inner>> Pose(
      const Scenario& scenario) const = 0;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_PENALTY_H_
