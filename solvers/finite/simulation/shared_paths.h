#ifndef WCDP_SOLVERS_FINITE_SIMULATION_SHARED_PATHS_H_
#define WCDP_SOLVERS_FINITE_SIMULATION_SHARED_PATHS_H_

#include <map>
#include <mutex>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "solvers/finite/core/policy.h"
#include "solvers/finite/core/separable_value.h"
#include "solvers/finite/simulation/scenario.h"

namespace wcdp {

// Remembers Simulate's results for one policy and penalty, on the scenarios of
// one Transitions. The greedy policy's serve its own estimate, the bounds'
// control variate and the floor of each search. Thread-safe.
//
// A remembered path counts its work again. Sample sizes follow from that count,
// so no method's digits depend on which others ran before it.
class SharedPaths {
 public:
  SharedPaths(const Model& model, const Policy& policy,
              const SeparablePenalty& penalty)
      : model_(model), policy_(policy), penalty_(penalty) {}

  bool IsOf(const Policy& policy, const SeparablePenalty& penalty) const {
    return &policy == &policy_ && &penalty == &penalty_;
  }

  // As SimulateTogether.
  std::vector<absl::StatusOr<double>> Sums(
      absl::Span<const Scenario> scenarios);

 private:
  struct Known {
    double sum;
    double work;
  };

  const Model& model_;
  const Policy& policy_;
  const SeparablePenalty& penalty_;
  std::mutex mutex_;
  std::map<Scenario::Key, Known> known_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_SIMULATION_SHARED_PATHS_H_
