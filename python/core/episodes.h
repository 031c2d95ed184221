#ifndef WCDP_PYTHON_CORE_EPISODES_H_
#define WCDP_PYTHON_CORE_EPISODES_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/finite/context.h"
#include "models/finite/model.h"
#include "solvers/finite/knapsack/knapsack.h"
#include "solvers/finite/simulation/transitions.h"

namespace wcdp {

// Takes a problem a period at a time, for a learner. Actions go by their number
// within their state. The model must outlive it.
class Episodes {
 public:
  struct Moment {
    Context context;
    std::vector<int> states;
  };
  struct Step {
    Moment next;
    std::vector<int> actions;
    double reward = 0;
    // If so, nothing moved, and the reward is the least that the rest of an
    // episode could earn.
    bool dead_end = false;
  };

  explicit Episodes(const Model& model)
      : transitions_(model, Transitions::Draws::kShared), knapsack_(model) {}

  // `seed` decides all of an episode's draws.
  Moment Start(uint64_t seed) const;
  // Takes the feasible actions nearest to those `wished`. The episode has so
  // many more periods, if nothing else ends it.
  absl::StatusOr<Step> Move(uint64_t seed, const Moment& moment,
                            absl::Span<const int> wished,
                            int periods_left) const;

  // The joint action that meets the constraints and grants the most wishes, as
  // far as Knapsack::Solve finds. FailedPrecondition at a dead end.
  absl::StatusOr<std::vector<int>> NearestFeasible(
      const Context& context, absl::Span<const int> states,
      absl::Span<const int> wished) const;

 private:
  const Transitions transitions_;
  const Knapsack knapsack_;
};

}  // namespace wcdp

#endif  // WCDP_PYTHON_CORE_EPISODES_H_
