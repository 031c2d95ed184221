#include "solvers/finite/simulation/long_run/mixing.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/finite/mdp/average/long_run_chain.h"

namespace wcdp {
namespace {

// A stage with one action for each state: the mixture of what was done there,
// or else the best at the multipliers.
Stage MixActions(const AverageSimulation& simulation,
                 absl::Span<const std::vector<double>> made, int k) {
  const Project& project = simulation.classes.project(k);
  const Stage& stage = project.stages[0];
  const int n = simulation.classes.first_project(k);
  const AverageLagrangian& relaxed = simulation.relaxed;
  const auto priced = [&](int a) {
    return relaxed.scores.Row(n, kFirstNode)[a] -
           Dot(relaxed.lagrangian->multipliers[kFirstNode], stage.Usage(a));
  };
  Stage mixed;
  for (int x = 0; x < project.num_states(); ++x) {
    const int first = project.first_action[x];
    std::vector<double> weights(project.first_action[x + 1] - first);
    const auto total = [&] {
      return std::accumulate(weights.begin(), weights.end(), 0.0);
    };
    for (const std::vector<double>& moves : made) {
      if (total() == 0)
        std::copy_n(moves.begin() + simulation.classes.first_move(k) + first,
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
      reward += weights[i] / sum * relaxed.shaped.Row(n, kFirstNode)[a];
      for (const Stage::Arc arc : stage.Arcs(a))
        row[arc.state] += weights[i] / sum * arc.probability;
    }
    for (const auto& [state, probability] : row) {
      mixed.next_state.push_back(state);
      mixed.probability.push_back(probability);
    }
    mixed.first_next.push_back(static_cast<int>(mixed.next_state.size()));
  }
  return mixed;
}

absl::StatusOr<MixingError> MixingErrorOf(const Stage& mixed,
                                          std::vector<double> copies,
                                          absl::Span<const double> visits,
                                          const PathSpan& span) {
  std::vector<int> actions(copies.size());
  std::iota(actions.begin(), actions.end(), 0);
  WCDP_ASSIGN_OR_RETURN(const LongRunChain chain,
                        LongRunChain::Create(mixed, actions));
  // By state: the long run's copies less the mean of the measured periods.
  // A periodic chain settles only in that mean.
  const std::vector<double> limit = chain.Limit(copies);
  std::vector<double> lacking(copies.size()), next(copies.size());
  const double total = std::accumulate(copies.begin(), copies.end(), 0.0);
  for (int t = 0; t < span.periods; ++t) {
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    CountWork(20 + 2.0 * mixed.next_state.size());
    double distance = 0;
    std::fill(next.begin(), next.end(), 0);
    for (int x = 0; x < copies.size(); ++x) {
      distance += std::abs(limit[x] - copies[x]);
      if (t >= span.burn_in)
        lacking[x] += (limit[x] - copies[x]) / span.measured();
      for (const Stage::Arc arc : mixed.Arcs(x))
        next[arc.state] += copies[x] * arc.probability;
    }
    if (distance <= 1e-11 * total) break;
    copies.swap(next);
  }
  MixingError mixing{.reward = Dot(lacking, mixed.reward)};
  for (const double more : lacking) mixing.share += std::max(more, 0.0) / total;
  for (int x = 0; x < limit.size(); ++x)
    mixing.elsewhere += visits[x] == 0 ? limit[x] : 0;
  return mixing;
}

}  // namespace

absl::StatusOr<MixingError> FindMixingError(
    const AverageSimulation& simulation,
    absl::Span<const std::vector<double>> made, const PathSpan& span) {
  const Classes& classes = simulation.classes;
  const std::vector<double> start = classes.MeanStart();
  const std::vector<double> visits = classes.ByCell(made[0]);
  std::vector<MixingError> parts(classes.size());
  WCDP_RETURN_IF_ERROR(
      TryParallelFor(classes.size(), [&](int k) -> absl::Status {
        WCDP_ASSIGN_OR_RETURN(
            parts[k], MixingErrorOf(MixActions(simulation, made, k),
                                    {start.begin() + classes.first_cell(k),
                                     start.begin() + classes.first_cell(k + 1)},
                                    absl::MakeConstSpan(visits).subspan(
                                        classes.first_cell(k)),
                                    span));
        return absl::OkStatus();
      }));
  MixingError all;
  for (const MixingError& part : parts) {
    all.reward += part.reward;
    all.elsewhere += part.elsewhere;
    all.share = std::max(all.share, part.share);
  }
  return all;
}

}  // namespace wcdp
