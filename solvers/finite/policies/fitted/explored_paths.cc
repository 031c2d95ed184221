#include "solvers/finite/policies/fitted/explored_paths.h"

#include <algorithm>
#include <cstdint>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/finite/simulation/scenario.h"

namespace wcdp {
namespace {

// The chance that a copy strays in one period. A short path needs more.
double StrayChance(int periods) {
  return std::clamp(0.25 / periods, 0.01, 0.05);
}

}  // namespace

absl::StatusOr<ExploredPaths> ExploredPaths::Draw(
    const Transitions& transitions, const MarkovPolicy& policy, int paths,
    int periods, const RandomStream& stream) {
  ExploredPaths sample(paths, periods, transitions.model().num_copies());
  WCDP_RETURN_IF_ERROR(TryParallelFor(paths, [&](int path) {
    return sample.Follow(transitions, policy, path, stream.Child(path));
  }));
  return sample;
}

absl::Status ExploredPaths::Follow(const Transitions& transitions,
                                   const MarkovPolicy& policy, int path,
                                   const RandomStream& stream) {
  const Model& model = transitions.model();
  const auto stray = static_cast<uint32_t>(0x1p32 * StrayChance(periods_));
  std::vector<int> states = DrawInitialStates(model, stream);
  for (int t = 0; t < periods_; ++t) {
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    CountWork(100 + 35.0 * copies_);
    std::copy(states.begin(), states.end(), &states_[Start(path, t)]);
    const absl::Span<int> actions(&actions_[Start(path, t)], copies_);
    WCDP_RETURN_IF_ERROR(policy.Choose(t, states, actions));
    for (int c = 0; c < copies_; ++c) {
      const auto words = stream.Words(c, t);
      int action = actions[c];
      if (words[0] < stray) {
        const Project& project = model.copy(c);
        const int first = project.first_action[states[c]];
        const int other =
            first + words[1] % (project.first_action[states[c] + 1] - first);
        if (project.usable[other]) action = other;
      }
      states[c] = transitions.rows(c, t).Next(action, words[2]);
    }
  }
  return absl::OkStatus();
}

}  // namespace wcdp
