#include "solvers/certificate/guided_graph.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/common/random.h"
#include "models/common/status_macros.h"
#include "solvers/certificate/claim_tables.h"
#include "solvers/certificate/guide.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

template <typename Rows>
const auto& AtNode(const Rows& rows, Node node) {
  return rows[node.RowOf(rows.size())];
}

}  // namespace

GuidedGraph::GuidedGraph(const Parts& parts, uint64_t key, int scenario)
    : parts_(parts),
      model_(parts.layout.model()),
      penalty_(parts.claim.penalty()),
      first_state_(FirstStates(model_)),
      generator_(key, scenario),
      draws_(generator_.Take(model_.num_copies() + 1)) {
  for (int c = 0; c < model_.num_copies(); ++c) {
    states_.push_back(PickOutcome(model_.copy(c).Starts(), draws_[c]));
    reached_.push_back({states_[c]});
  }
  guide_ = states_;
  node_ = PickOutcome(model_.signal().Starts(), draws_.back());
}

int GuidedGraph::Move(int copy, int action) const {
  const double* const ranks = AtNode(penalty_.ranks(), node_).values().data() +
                              first_state_[model_.project_of(copy)];
  thread_local std::vector<Stage::Arc> arcs;
  arcs.clear();
  for (const Stage::Arc arc : model_.copy(copy).stage(node_).Arcs(action))
    arcs.push_back(arc);
  std::ranges::sort(arcs, {},
                    [&](const Stage::Arc& arc) { return ranks[arc.state]; });
  CountWork(20 + 15.0 * arcs.size());
  return PickOutcome(arcs, draws_[copy]);
}

double GuidedGraph::Offset(int copy, int state) const {
  return AtNode(penalty_.offsets(), Node(node_.period()))
      .values(first_state_[model_.project_of(copy)] + state);
}

Demand GuidedGraph::Entry(const Certificate::Floats& table, int copy,
                          int state) const {
  const int64_t place = first_state_[model_.project_of(copy)] + state;
  return Loads::Map(table.values().data() + place * kLoads).cast<double>();
}

void GuidedGraph::FollowGuide() {
  const int table = AtNode(penalty_.table_of(), Node(node_.period()));
  loads_ = &penalty_.loads(table);
  slopes_ = &penalty_.slopes(table);
  const double unit = penalty_.guide(0).values(0);
  std::vector<std::vector<double>> scores(guide_.size());
  for (int c = 0; c < guide_.size(); ++c) {
    const Project& project = model_.copy(c);
    for (const int a : project.Actions(guide_[c])) {
      double score = parts_.base.Of(model_, c, node_)[a];
      for (const auto [state, chance] : project.stage(node_).Arcs(a))
        score += model_.discount() * chance * Offset(c, state);
      scores[c].push_back(project.usable[a] ? std::rint(score / unit) * unit
                                            : -HUGE_VAL);
    }
  }
  const auto& steps = penalty_.guide(1).values();
  const std::vector<int> actions = GuideActions(model_, node_, guide_, scores,
                                                parts_.base.multipliers[node_],
                                                {steps.begin(), steps.end()});
  forecast_ = -Demand::Map(AtNode(penalty_.centres(), node_).values().data());
  rivals_.clear();
  Demand luck = Demand::Zero();
  for (int c = 0; c < guide_.size(); ++c) {
    Demand mean = Demand::Zero();
    for (const auto [state, chance] :
         model_.copy(c).stage(node_).Arcs(actions[c]))
      mean += chance * Entry(*loads_, c, state);
    guide_[c] = Move(c, actions[c]);
    forecast_ += mean;
    luck -= rivals_.emplace_back(mean - Entry(*loads_, c, guide_[c]));
  }
  for (Demand& own : rivals_) own += luck;
}

double GuidedGraph::Gain(int copy, int action, int next) const {
  const double residual = parts_.base.Of(model_, copy, node_)[action];
  if (slopes_ == nullptr) return residual;
  double charge = Offset(copy, next) +
                  Entry(*slopes_, copy, next).dot(forecast_ + rivals_[copy]);
  for (const auto [state, chance] :
       model_.copy(copy).stage(node_).Arcs(action)) {
    CountWork(15);
    charge -= chance * (Offset(copy, state) +
                        Entry(*slopes_, copy, state).dot(forecast_));
  }
  return residual - model_.discount() * charge;
}

void GuidedGraph::AddEdges(int copy, int taken, Layer* layer) {
  const Project& project = model_.copy(copy);
  const std::vector<int>& class_of =
      parts_.layout.classes(copy, node_).class_of;
  states_[copy] = Move(copy, taken);
  const double reference = Gain(copy, taken, states_[copy]);
  reference_value_ += weight_ * reference;
  std::vector<int> arrivals, vertex_of(project.num_states(), -1);
  layer->first_edge.push_back(static_cast<int>(layer->edges.size()));
  for (const int state : reached_[copy]) {
    for (const int a : project.Actions(state)) {
      if (a == taken) {
        layer->references.push_back(static_cast<int>(layer->edges.size()));
      } else if (!project.usable[a]) {
        continue;
      }
      const int next = Move(copy, a);
      if (vertex_of[next] < 0) {
        vertex_of[next] = layer->next_vertices++;
        arrivals.push_back(next);
      }
      // Single precision must not lower it.
      const double gain =
          (Gain(copy, a, next) - reference) / model_.reward_scale();
      layer->edges.push_back({layer->vertices, vertex_of[next],
                              parts_.layout.first_class(copy) + class_of[a],
                              RoundUpGain(gain)});
    }
    ++layer->vertices;
  }
  reached_[copy] = std::move(arrivals);
}

absl::StatusOr<Layer> GuidedGraph::Next() {
  const bool last = node_.period() + 1 == penalty_.periods();
  Layer layer{.node = node_, .decay = last ? 0 : model_.discount()};
  for (const int l : parts_.layout.resources())
    layer.prices.push_back(parts_.base.multipliers[node_][l] *
                           model_.constraints()[l].scale /
                           model_.reward_scale());
  std::vector<int> actions(states_.size());
  WCDP_RETURN_IF_ERROR(
      parts_.reference.Choose(node_, states_, absl::MakeSpan(actions)));
  draws_ = generator_.Take(model_.num_copies() + 1);
  loads_ = slopes_ = nullptr;
  if (!last && !penalty_.offsets().empty()) FollowGuide();
  for (int c = 0; c < actions.size(); ++c) AddEdges(c, actions[c], &layer);
  layer.first_edge.push_back(static_cast<int>(layer.edges.size()));
  reference_value_ += weight_ * parts_.base.Constant(node_);
  weight_ *= layer.decay;
  node_ = PickOutcome(model_.Successors(node_), draws_.back());
  return layer;
}

void GuidedGraph::Charged(const Layer& layer, const std::vector<double>& prices,
                          const std::vector<double>& by_class) {
  const ClassLayout& layout = parts_.layout;
  const double scale = model_.reward_scale();
  Certificate::Period& period = *advice_.add_periods();
  period.mutable_prices()->Resize(model_.num_constraints(), 0);
  for (int i = 0; const int l : layout.resources())
    period.set_prices(l, prices[i++] * scale / model_.constraints()[l].scale);
  for (int c = 0; !parts_.claim.steps().empty() && c < layout.copies(); ++c) {
    double rounding = 0;
    for (int k = 0; k < layout.classes(c, layer.node).size; ++k) {
      const double charge = by_class[layout.first_class(c) + k] * scale;
      period.add_charges(static_cast<float>(charge));
      rounding =
          std::max(rounding, std::abs(charge - static_cast<float>(charge)));
    }
    // It may favour the copy's path, and the knapsack too.
    reference_value_ += charged_weight_ * 2 * rounding;
  }
  charged_weight_ *= layer.decay;
}

}  // namespace wcdp
