#include "solvers/finite/simulation/certain_path.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/simulation/path_walker.h"

namespace wcdp {

absl::StatusOr<double> ValueOfCertainPath(const Model& model,
                                          const MarkovPolicy& policy,
                                          bool always_feasible,
                                          double most_work) {
  if (!model.IsDeterministic() ||
      !(model.horizon() || policy.stationary_from()))
    return absl::ResourceExhaustedError("the path is not certain");
  const bool average = model.criterion() == Criterion::kAverage;
  const double largest = model.num_copies() * std::max(model.greatest_reward(),
                                                       -model.least_reward());
  const Limits limits;
  PathWalker walker(model, policy, kFirstNode, model.InitialStates());
  const std::vector<int>& states = walker.states();
  // Brent's method: a mark is set ever further on, until the path comes back to
  // it. `weights` and `since` are sums from the mark on.
  std::vector<int> mark;
  int next_mark = model.horizon() ? -1 : *policy.stationary_from();
  double before = 0, since = 0, weights = 0, weight = 1, weight_at_mark = 1;
  for (int t = 0; t != model.horizon(); ++t) {
    if (states == mark) {
      if (average) return since / weights;
      return before + (weights == 0 ? 0
                                    : since / weights * weight_at_mark /
                                          (1 - model.discount()));
    }
    // Nothing that is left could show in the sum.
    if (!average &&
        weight * largest * model.EffectivePeriods() <=
            1e-17 * std::abs(before + since) &&
        always_feasible)
      break;
    if (t == next_mark) {
      mark = states;
      next_mark = 2 * t + 1;
      before += std::exchange(since, 0);
      weights = 0;
      weight_at_mark = weight;
    }
    CountWork(100 + 15.0 * states.size());

    WCDP_RETURN_IF_ERROR(
        CheckSize(limits.work(), most_work, "operations", "sampling"));
    const absl::Status status = walker.Act();
    if (absl::IsFailedPrecondition(status)) return -HUGE_VAL;
    WCDP_RETURN_IF_ERROR(status);
    walker.MoveTo(Node(t + 1), [&](int c) {
      const Stage& stage = model.copy(c).stage(Node(t));
      since += weight * stage.reward[walker.actions()[c]];
      return stage.next_state[walker.actions()[c]];
    });
    weights += weight;
    weight *= model.discount();
  }
  return before + since;
}

}  // namespace wcdp
