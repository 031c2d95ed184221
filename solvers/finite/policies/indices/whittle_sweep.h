#ifndef WCDP_SOLVERS_FINITE_POLICIES_INDICES_WHITTLE_SWEEP_H_
#define WCDP_SOLVERS_FINITE_POLICIES_INDICES_WHITTLE_SWEEP_H_

#include <cmath>
#include <utility>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"

namespace wcdp {

// A state's Whittle index is the price of usage at which acting and resting
// tie; for a project that rests in place it is the Gittins index. The project
// is indexable if no state that is worth acting in stops being so as the price
// falls.
struct WhittleIndices {
  bool indexable = true;
  // By state, if indexable; -infinity for a state never worth acting in. Under
  // average reward it is infinite where one action changes the gain for good.
  std::vector<double> index;
};

// Less than these counts as 0.
struct SweepTolerances {
  double usage;
  double reward;
};

// Lowers the price from infinity, and turns one state active at a time. Under
// the present policy, acting rather than resting in state x gains reward[x] -
// price * usage[x]. `activate` changes the policy, and those two with it.
template <typename Real>
absl::StatusOr<WhittleIndices> SweepPrice(
    const std::vector<Real>& reward, const std::vector<Real>& usage,
    const SweepTolerances& tiny,
    absl::FunctionRef<absl::Status(int)> activate) {
  constexpr int kStepsBetweenChecks = 16;
  constexpr double kNeverActive = -HUGE_VAL;
  std::vector<double> index(reward.size(), kNeverActive);
  for (int step = 0;; ++step) {
    if (step % kStepsBetweenChecks == 0) WCDP_RETURN_IF_ERROR(CheckOverdue());
    int next = -1;
    Real price = kNeverActive;
    for (int x = 0; x < index.size(); ++x) {
      if (index[x] == kNeverActive && usage[x] > tiny.usage &&
          reward[x] / usage[x] > price) {
        next = x;
        price = reward[x] / usage[x];
      }
    }
    // An active state whose advantage falls with the price turns passive again,
    // if it reaches 0 before the next state turns active.
    for (int x = 0; x < index.size(); ++x) {
      if (index[x] != kNeverActive && usage[x] < -tiny.usage &&
          reward[x] - price * usage[x] <
              -tiny.reward - 1e-9 * std::abs(static_cast<double>(reward[x])))
        return WhittleIndices{.indexable = false};
    }
    if (next < 0) return WhittleIndices{.index = std::move(index)};
    index[next] = static_cast<double>(price);
    WCDP_RETURN_IF_ERROR(activate(next));
  }
}

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_POLICIES_INDICES_WHITTLE_SWEEP_H_
