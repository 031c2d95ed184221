#include "solvers/finite/policies/fitted/explored_paths.h"

#include <algorithm>
#include <cstdint>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/finite/simulation/path_walker.h"

namespace wcdp {
namespace {

// The chance that a copy strays in one period. A short path needs more.
double StrayChance(int periods) {
  return std::clamp(0.25 / periods, 0.01, 0.05);
}

}  // namespace

absl::StatusOr<ExploredPaths> ExploredPaths::Draw(
    const Transitions& transitions, const MarkovPolicy& policy, int paths,
    int periods, bool strays, const RandomStream& stream) {
  ExploredPaths sample(paths, periods, transitions.model().num_copies());
  WCDP_RETURN_IF_ERROR(TryParallelFor(paths, [&](int path) {
    return sample.Follow(transitions, policy, path, strays, stream.Child(path));
  }));
  return sample;
}

absl::Status ExploredPaths::Follow(const Transitions& transitions,
                                   const MarkovPolicy& policy, int path,
                                   bool strays, const RandomStream& stream) {
  const Model& model = transitions.model();
  const auto stray =
      !strays ? 0 : static_cast<uint32_t>(0x1p32 * StrayChance(periods_));
  PathWalker walker(model, policy, DrawFirstNode(model, stream),
                    DrawInitialStates(model, stream));
  for (int t = 0; t < periods_; ++t) {
    CountWork(100 + 35.0 * copies_);
    WCDP_RETURN_IF_ERROR(walker.Act());
    absl::c_copy(walker.states(), &states_[Start(path, t)]);
    absl::c_copy(walker.actions(), &actions_[Start(path, t)]);
    const Node node = nodes_[t * paths_ + path] = walker.node();
    walker.MoveTo(DrawNextNode(model, node, stream), [&](int c) {
      const auto words = stream.Words(c, t);
      int action = walker.actions()[c];
      if (words[0] < stray) {
        const Project& project = model.copy(c);
        const int x = walker.states()[c];
        const int other =
            project.first_action[x] + words[1] % project.Actions(x).size();
        if (project.usable[other]) action = other;
      }
      return transitions.rows(c, node).Next(action, words[2]);
    });
  }
  return absl::OkStatus();
}

}  // namespace wcdp
