#include "solvers/finite/lagrangian/lagrangian_index.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>

#include "models/common/magnitudes.h"

namespace wcdp {
namespace {

constexpr double kNever = -std::numeric_limits<double>::infinity();

struct StateIndex {
  double least_load;
  double index = kNever;
  double price = kNever;
};

std::vector<StateIndex> StateIndices(const Model& model,
                                     const SeparablePenalty& lagrangian, int n,
                                     Node node) {
  // A resource that is free on average may still bind, so it keeps some weight.
  // The weights do not depend on the units of reward.
  std::vector<double> weights;
  double total = 0;
  for (int l = 0; l < model.num_constraints(); ++l) {
    total += std::abs(lagrangian.multipliers[node][l]) *
             model.constraints()[l].scale;
  }
  for (int l = 0; l < model.num_constraints(); ++l) {
    const double share = total > 1e-11 * model.reward_scale()
                             ? std::abs(lagrangian.multipliers[node][l]) / total
                             : 0;
    weights.push_back(share + 0.01 / model.constraints()[l].scale);
  }
  const Project& project = model.projects()[n];
  const absl::Span<const double> q = lagrangian.residuals.Row(n, node);
  const auto load = [&](int a) {
    return Dot(weights, project.stage(node).Usage(a));
  };
  std::vector<StateIndex> states;
  for (int x = 0; x < project.num_states(); ++x) {
    int passive = project.first_action[x];
    for (int a = passive; a < project.first_action[x + 1]; ++a) {
      if (std::pair(load(a), -q[a]) < std::pair(load(passive), -q[passive]))
        passive = a;
    }
    StateIndex state{load(passive)};
    for (const int a : project.Actions(x)) {
      if (load(a) <= state.least_load) continue;
      state.index = std::max(state.index, q[a] - q[passive]);
      state.price = std::max(
          state.price, (q[a] - q[passive]) / (load(a) - state.least_load));
    }
    states.push_back(state);
  }
  return states;
}

}  // namespace

std::vector<double> LagrangianIndex(const Model& model,
                                    const SeparablePenalty& lagrangian,
                                    int project, Node node) {
  std::vector<double> index;
  for (const StateIndex& state : StateIndices(model, lagrangian, project, node))
    index.push_back(state.index);
  return index;
}

std::vector<int> RankStates(const Model& model,
                            const SeparablePenalty& lagrangian, int project,
                            Node node) {
  std::vector<std::tuple<double, double, int>> keys;
  for (const StateIndex& state :
       StateIndices(model, lagrangian, project, node)) {
    keys.emplace_back(Snap(state.least_load),
                      Snap(state.price / model.reward_scale()), keys.size());
  }
  std::sort(keys.begin(), keys.end());
  std::vector<int> ranks(keys.size());
  for (int rank = 0; rank < keys.size(); ++rank)
    ranks[std::get<int>(keys[rank])] = rank;
  return ranks;
}

std::vector<int> RankNextStates(const Model& model,
                                const SeparablePenalty& lagrangian, int project,
                                int row) {
  // One order must serve all periods that share their rows.
  const int typical = model.horizon()
                          ? *model.horizon() / 2
                          : 1 + model.LastPeriod(lagrangian.multipliers.size());
  const bool varies =
      model.LastPeriod(model.projects()[project].num_rows()) > 0;
  const Node node = model.signal().AtRow(row);
  return RankStates(
      model, lagrangian, project,
      model.signal().At(varies ? node.period() + 1 : typical, node.signal()));
}

}  // namespace wcdp
