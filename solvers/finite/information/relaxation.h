#ifndef WCDP_SOLVERS_FINITE_INFORMATION_RELAXATION_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_RELAXATION_H_

#include <functional>
#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/common/status_macros.h"
#include "solvers/common/monte_carlo.h"
#include "solvers/finite/information/inner/inner_solver.h"
#include "solvers/finite/information/penalty/penalty.h"
#include "solvers/finite/simulation/evaluate.h"

namespace wcdp {

// An information relaxation: a penalty's start value plus the mean optimum of
// its inner problems bounds the optimal value.
class Relaxation {
 public:
  // On the simulation's scenarios. The penalty and the solver must outlive it.
  template <typename Problems>
  Relaxation(const Simulation& simulation, const HorizonRule& rule,
             const Penalty<Problems>& penalty,
             const InnerSolver<Problems>& solver)
      : simulation_(simulation),
        rule_(rule),
        start_value_(penalty.start_value()),
        batch_size_(solver.batch_size()),
        solve_([&](absl::Span<const Scenario> scenarios)
                   -> absl::StatusOr<std::vector<double>> {
          WCDP_ASSIGN_OR_RETURN(const std::unique_ptr<Problems> problems,
                                penalty.Pose(scenarios));
          return solver.Solve(*problems);
        }) {}

  // The bound on each of `count` scenarios from `first` on, in parallel.
  absl::StatusOr<std::vector<double>> Values(int first, int count) const;
  Sampler sampler() const {
    return Sampler::InBulk(std::bind_front(&Relaxation::Values, *this));
  }

 private:
  Simulation simulation_;
  HorizonRule rule_;
  double start_value_;
  int batch_size_;
  std::function<absl::StatusOr<std::vector<double>>(absl::Span<const Scenario>)>
      solve_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_RELAXATION_H_
