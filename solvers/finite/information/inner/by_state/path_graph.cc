#include "solvers/finite/information/inner/by_state/path_graph.h"

#include <limits>

#include "solvers/common/limits.h"

namespace wcdp {
namespace {
constexpr double kNoPath = -std::numeric_limits<double>::infinity();
}  // namespace

JointResidual SeparableResidual(const Model& model,
                                const SeparablePenalty& penalty) {
  return [&model, &penalty](const JointSpace& space, Node node, int,
                            absl::Span<const int> actions) {
    double sum = 0;
    for (int i = 0; i < actions.size(); ++i) {
      sum += penalty.Of(model, space.group().copies[i], node)[actions[i]];
    }
    return sum;
  };
}

PathGraph::PathGraph(const Model& model, const Group& group,
                     const std::vector<int>& priced,
                     const JointResidual& residual, const Scenario& scenario)
    : num_priced_(static_cast<int>(priced.size())),
      tie_(1e-11 * model.reward_scale()) {
  JointSpace space(model, group);
  std::vector<int> states = {0};
  for (int i = 0; i < space.num_copies(); ++i)
    states[0] += space.stride(i) * scenario.initial_state(group.copies[i]);
  std::vector<int> next_states;
  // A joint state's latest vertex; one from an earlier period is stale.
  std::vector<int> vertex_of(space.size(), -1);
  std::vector<Scenario::Moves> moves;
  for (int t = 0; t < scenario.periods(); ++t) {
    if (!CheckOverdue().ok()) return;
    const int first_head =
        first_vertex_.back() + static_cast<int>(states.size());
    const bool last = t + 1 == scenario.periods();
    first_vertex_.push_back(first_head);
    space.SetNode(scenario.node(t));
    moves.clear();
    for (const int c : group.copies) moves.push_back(scenario.MovesOf(c, t));
    for (const int state : states) {
      space.ForEachFeasibleAction(state, [&](absl::Span<const int> actions) {
        const double gain = residual(space, scenario.node(t), state, actions);
        if (gain == kNoPath) return;
        int next = 0;
        for (int i = 0; !last && i < actions.size(); ++i)
          next += space.stride(i) * moves[i].Next(actions[i]);
        if (vertex_of[next] < first_head) {
          vertex_of[next] = first_head + static_cast<int>(next_states.size());
          next_states.push_back(next);
        }
        arcs_.push_back({gain, vertex_of[next]});
        for (const int l : priced) {
          usage_.push_back(0);
          for (int i = 0; i < actions.size(); ++i)
            usage_.back() +=
                space.project(i).stage(scenario.node(t)).Usage(actions[i])[l];
        }
      });
      first_arc_.push_back(static_cast<int>(arcs_.size()));
    }
    states.swap(next_states);
    next_states.clear();
  }
  CountWork(arcs_.size() * (40 + 15.0 * group.copies.size()) +
            60.0 * scenario.periods() * group.copies.size() + space.size());
  values_.resize(first_vertex_.back() + 1);
  best_arcs_.resize(first_vertex_.back());
}

double PathGraph::BestPath(const Scenario& scenario,
                           absl::Span<const double> prices,
                           absl::Span<double> usage) {
  CountWork(arcs_.size() * (4.0 + 2 * num_priced_) + 10.0 * scenario.periods());
  for (int t = scenario.periods() - 1; t >= 0; --t) {
    const double weight = scenario.weight(t);
    const auto price = prices.subspan(t * num_priced_, num_priced_);
    for (int vertex = first_vertex_[t]; vertex < first_vertex_[t + 1];
         ++vertex) {
      double best = kNoPath;
      int best_arc = -1;
      for (int a = first_arc_[vertex]; a < first_arc_[vertex + 1]; ++a) {
        const double value =
            weight * (arcs_[a].residual - Dot(price, Usage(a))) +
            values_[arcs_[a].head];
        best_arc = value > best + weight * tie_ ? a : best_arc;
        best = std::max(best, value);
      }
      values_[vertex] = best;
      best_arcs_[vertex] = best_arc;
    }
  }
  if (values_[0] == kNoPath) return kNoPath;
  for (int t = 0, vertex = 0; t < scenario.periods(); ++t) {
    const int a = best_arcs_[vertex];
    for (int l = 0; l < num_priced_; ++l)
      usage[t * num_priced_ + l] += Usage(a)[l];
    vertex = arcs_[a].head;
  }
  return values_[0];
}

}  // namespace wcdp
