#include "solvers/finite/average/settling.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/finite/average/chain.h"

namespace wcdp {
namespace {

constexpr int kMostProbedCells = 64;
constexpr int kProbesOfACell = 8;

// A joint state in which each copy's state is drawn as often as the paths were
// in it after the burn-in.
std::vector<int> DrawUsualStates(const Classes& classes, const LongPaths& paths,
                                 const RandomStream& stream) {
  std::vector<int> states(classes.model().num_copies());
  for (int c = 0; c < states.size(); ++c) {
    const int k = classes.of_copy(c);
    const std::vector<int>& first = classes.project(k).first_action;
    const int action = PickByWeight(&paths.late[classes.first_move(k)],
                                    first.back(), stream.Uniform(c));
    states[c] = static_cast<int>(absl::c_upper_bound(first, action) -
                                 first.begin() - 1);
  }
  return states;
}

// By move: what the policy does in a state that no path met, with all of the
// class in it. Copies that only another's action can free are then stuck.
absl::StatusOr<std::vector<double>> ProbeUnmetStates(
    const AverageSimulation& simulation, const Policy& policy,
    const LongPaths& paths) {
  const Classes& classes = simulation.classes;
  std::vector<double> made(classes.moves());
  if (policy.AsMarkov() == nullptr) return made;
  std::vector<std::pair<int, int>> unmet;
  for (int k = 0; k < classes.size(); ++k) {
    const Project& project = classes.project(k);
    for (int x = 0; x < project.num_states(); ++x) {
      double visits = 0;
      for (int a = project.first_action[x]; a < project.first_action[x + 1];
           ++a)
        visits += paths.early[classes.first_move(k) + a] +
                  paths.late[classes.first_move(k) + a];
      if (visits == 0 && project.first_period[x] != Project::kNever &&
          unmet.size() < kMostProbedCells)
        unmet.emplace_back(k, x);
    }
  }
  const RandomStream stream = simulation.stream.Child("probes");
  const std::unique_ptr<Policy::Agent> agent = policy.Start(stream);
  std::vector<int> actions(classes.model().num_copies());
  int period = 0;
  for (int i = 0; i < kProbesOfACell && !unmet.empty(); ++i) {
    const std::vector<int> usual =
        DrawUsualStates(classes, paths, stream.Child(i));
    for (const auto& [k, x] : unmet) {
      WCDP_RETURN_IF_ERROR(CheckOverdue());
      std::vector<int> states = usual;
      for (int c = 0; c < states.size(); ++c) {
        if (classes.of_copy(c) == k) states[c] = x;
      }
      // Such a joint state may be out of reach, and have no feasible action.
      if (!agent->Act(period++, states, absl::MakeSpan(actions)).ok()) continue;
      for (int c = 0; c < states.size(); ++c) {
        if (classes.of_copy(c) == k) ++made[classes.first_move(k) + actions[c]];
      }
    }
  }
  return made;
}

// A stage with one action for each state: the mixture of what was done there
// after the burn-in, or else in it, or else when `probed`, or else the best at
// the multipliers.
Stage MixActions(const AverageSimulation& simulation, const LongPaths& paths,
                 const std::vector<double>& probed, int k) {
  const Project& project = simulation.classes.project(k);
  const Stage& stage = project.stages[0];
  const int n = simulation.classes.first_project(k);
  const AverageLagrangian& relaxed = simulation.relaxed;
  const auto priced = [&](int a) {
    return relaxed.scores.Row(n, 0)[a] -
           Dot(relaxed.lagrangian->multipliers[0], stage.Usage(a));
  };
  Stage mixed;
  for (int x = 0; x < project.num_states(); ++x) {
    const int first = project.first_action[x];
    std::vector<double> weights(project.first_action[x + 1] - first);
    const auto total = [&] {
      return std::accumulate(weights.begin(), weights.end(), 0.0);
    };
    for (const std::vector<double>* made :
         {&paths.late, &paths.early, &probed}) {
      if (total() == 0)
        std::copy_n(made->begin() + simulation.classes.first_move(k) + first,
                    weights.size(), weights.begin());
    }
    int best = 0;
    for (int i = 0; i < weights.size(); ++i)
      best = priced(first + i) > priced(first + best) ? i : best;
    if (total() == 0) weights[best] = 1;
    const double sum = total();
    double& reward = mixed.reward.emplace_back(0);
    std::map<int, double> row;
    for (int i = 0, a = first; i < weights.size(); ++i, ++a) {
      if (weights[i] == 0) continue;
      reward += weights[i] / sum * relaxed.shaped.Row(n, 0)[a];
      for (int j = stage.first_next[a]; j < stage.first_next[a + 1]; ++j)
        row[stage.next_state[j]] += weights[i] / sum * stage.probability[j];
    }
    for (const auto& [state, probability] : row) {
      mixed.next_state.push_back(state);
      mixed.probability.push_back(probability);
    }
    mixed.first_next.push_back(static_cast<int>(mixed.next_state.size()));
  }
  return mixed;
}

absl::StatusOr<double> UnsettledPartOf(const Stage& mixed,
                                       std::vector<double> copies,
                                       const PathSpan& span) {
  std::vector<int> actions(copies.size());
  std::iota(actions.begin(), actions.end(), 0);
  WCDP_ASSIGN_OR_RETURN(const Chain chain, Chain::Create(mixed, actions));
  const std::vector<double> limit = chain.Limit(copies);
  const double settled =
      1e-11 * std::accumulate(copies.begin(), copies.end(), 0.0);
  double part = 0;
  std::vector<double> next(copies.size());
  for (int t = 0; t < span.periods; ++t) {
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    CountWork(20 + 2.0 * mixed.next_state.size());
    double distance = 0, lacking = 0;
    std::fill(next.begin(), next.end(), 0);
    for (int x = 0; x < copies.size(); ++x) {
      distance += std::abs(limit[x] - copies[x]);
      lacking += (limit[x] - copies[x]) * mixed.reward[x];
      for (int j = mixed.first_next[x]; j < mixed.first_next[x + 1]; ++j)
        next[mixed.next_state[j]] += copies[x] * mixed.probability[j];
    }
    if (distance <= settled) break;
    if (t >= span.burn_in) part += lacking / span.measured();
    copies.swap(next);
  }
  return part;
}

}  // namespace

absl::StatusOr<double> UnsettledPart(const AverageSimulation& simulation,
                                     const Policy& policy,
                                     const LongPaths& paths,
                                     const PathSpan& span) {
  WCDP_ASSIGN_OR_RETURN(const std::vector<double> probed,
                        ProbeUnmetStates(simulation, policy, paths));
  const Classes& classes = simulation.classes;
  const std::vector<double> start = classes.MeanStart();
  std::vector<double> parts(classes.size());
  WCDP_RETURN_IF_ERROR(
      TryParallelFor(classes.size(), [&](int k) -> absl::Status {
        WCDP_ASSIGN_OR_RETURN(
            parts[k],
            UnsettledPartOf(MixActions(simulation, paths, probed, k),
                            {start.begin() + classes.first_cell(k),
                             start.begin() + classes.first_cell(k + 1)},
                            span));
        return absl::OkStatus();
      }));
  return std::accumulate(parts.begin(), parts.end(), 0.0);
}

}  // namespace wcdp
