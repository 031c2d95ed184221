#ifndef WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_REFERENCE_PATH_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_REFERENCE_PATH_H_

#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "solvers/finite/core/policy.h"
#include "solvers/finite/information/inner/by_scenario/lane_layout.h"
#include "solvers/finite/information/inner/by_scenario/rounded_grid.h"
#include "solvers/finite/policies/fitted/fitted_value.h"
#include "solvers/finite/simulation/scenario.h"

namespace wcdp {

// A policy's path through one scenario, and what it tells each copy about its
// rivals in the next period. Each such number comes as it turned out, and as
// its mean given the present. Neither depends on the copy's own draw.
struct ReferencePath {
  // The *features*: 1, the sum of the rivals' loads on each factor, and the
  // products of the first three sums. The rest are 0.
  static constexpr int kFeatures = 16;
  using Features = std::array<float, kFeatures>;

  struct Visit {
    int action;
    int next_state;
    // For Coupling::Next.
    uint32_t draw;
    Features features;
    Features mean_features;
  };

  // The best total residual of all copies in the next period, were this one in
  // some state, less that of its best state.
  struct BestResidual {
    float actual;
    // Estimated from other draws, without bias, under the signal that came.
    float mean;
  };

  int periods() const { return static_cast<int>(decay.size()); }

  // By period; the last is 0.
  std::vector<double> decay;
  // By period and copy.
  std::vector<Visit> visits;
  // By period and state: see LaneLayout.
  std::vector<BestResidual> best_residuals;
  std::vector<int> initial_states;
  // By period.
  std::vector<Node> nodes;
};

class PathTracer {
 public:
  // Without a `grid`, all best residuals are 0.
  PathTracer(const LaneLayout& layout, const Transitions& transitions,
             const FittedValue& fitted, const MarkovPolicy& policy,
             const RoundedGrid* grid)
      : layout_(layout),
        transitions_(transitions),
        fitted_(fitted),
        policy_(policy),
        grid_(grid) {}

  absl::StatusOr<std::shared_ptr<const ReferencePath>> Trace(
      const Scenario& scenario) const;
  // Traces these in parallel, and from then on knows their paths, and no
  // others.
  absl::Status Remember(absl::Span<const Scenario> scenarios);

 private:
  const LaneLayout& layout_;
  const Transitions& transitions_;
  const FittedValue& fitted_;
  const MarkovPolicy& policy_;
  const RoundedGrid* grid_;
  std::map<Scenario::Key, std::shared_ptr<const ReferencePath>> known_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_PENALTY_REFERENCE_PATH_H_
