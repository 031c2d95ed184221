#include "solvers/finite/information/penalty/trained_penalty.h"

#include <algorithm>
#include <cstdint>
#include <deque>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/finite/information/penalty/surprises.h"
#include "solvers/finite/simulation/path_walker.h"

namespace wcdp {

class TrainedPenalty::Graph : public InnerGraph {
 public:
  Graph(const TrainedPenalty& penalty, const Scenario& scenario,
        PenaltyTerms::Parameters* gradient)
      : model_(penalty.parts_.layout.model()),
        layout_(penalty.parts_.layout),
        residuals_(penalty.parts_.residuals),
        rows_(penalty.parts_.rows),
        terms_(penalty.terms_),
        coupling_(*penalty.coupling_),
        scenario_(scenario),
        gradient_(gradient),
        draws_(scenario.stream().Child("coupling")),
        redraws_(scenario.stream().Child("redraws")),
        walker_(model_, penalty.parts_.reference, scenario.node(0),
                scenario.InitialStates()),
        surprises_(layout_, penalty.parts_.knapsack, rows_, terms_.value(),
                   coupling_, penalty.parts_.grid) {
    surprises_.Start(walker_.node(), walker_.states());
    int states = 0, actions = 0;
    for (int c = 0; c < model_.num_copies(); ++c) {
      first_vertex_.push_back(c);
      vertices_.push_back({walker_.states()[c]});
      states = std::max(states, model_.copy(c).num_states());
      actions = std::max(actions, model_.copy(c).num_actions());
    }
    first_vertex_.push_back(model_.num_copies());
    by_state_.resize(states);
    by_row_.resize(actions);
  }

  absl::StatusOr<Layer> Next() override;
  bool wants_solution() const override { return gradient_ != nullptr; }
  void Solved(const Layer& layer, const std::vector<Flow>& flows) override;

 private:
  struct Vertex {
    int state;
    // What the copy pays on coming there, and the surprise in that.
    double charge = 0;
    Surprise surprise = Surprise::Zero();
  };
  // The rest is known for the present copy and period once `turn` is `turn_`.
  struct NextState {
    int64_t turn = 0;
    // At the forecast.
    double worth;
    // Its vertex in the next layer, or -1.
    int vertex;
  };
  struct Outcome {
    int64_t turn = 0;
    int vertex = 0;
    // The means of the charge and of the surprise.
    double refund = 0;
    Surprise surprise = Surprise::Zero();
  };
  // What the gradient needs of one layer.
  struct Notes {
    struct Edge {
      int state, action;
      // The slope of its gain in the shares.
      Surprise surprise;
    };
    Demand demand, forecast;
    std::vector<Edge> edges;
  };

  void AddEdges(int copy, int state, Layer* layer);
  const Outcome& OutcomeOf(int copy, Node node, int row);
  NextState& NextStateOf(int state);
  void AddGradient(const Layer& layer, int copy, int edge, double weight);

  const Model& model_;
  const ClassLayout& layout_;
  const ActionTables& residuals_;
  const DistinctRows& rows_;
  const PenaltyTerms& terms_;
  const Coupling& coupling_;
  const Scenario& scenario_;
  PenaltyTerms::Parameters* const gradient_;
  const RandomStream draws_, redraws_;
  PathWalker walker_;
  Surprises surprises_;

  // Of the layer to come, and of the one after it.
  std::vector<Vertex> vertices_, next_vertices_;
  std::vector<int> first_vertex_;
  size_t edges_ = 0;
  // The next period's value, or null at a finite horizon; and its demand, as it
  // came and as its mean.
  const DemandValue::Period* next_ = nullptr;
  Demand demand_ = Demand::Zero(), forecast_ = Demand::Zero();

  // Of the present copy: its terms in the next period, the reference's row, the
  // place in it that came, and by place its loads less their mean; and a draw
  // that shares that place out among the other rows' states.
  PenaltyTerms::Own own_;
  Coupling::Row reference_;
  int place_ = 0;
  std::vector<Demand> luck_;
  double draw_ = 0;
  int64_t turn_ = 0;
  std::vector<NextState> by_state_;
  std::vector<Outcome> by_row_;
  double work_ = 0;

  // Of the layers that are not solved yet, and the weight of the first.
  std::deque<Notes> notes_;
  double weight_ = 1;
};

absl::StatusOr<Layer> TrainedPenalty::Graph::Next() {
  WCDP_RETURN_IF_ERROR(walker_.Act());
  const int period = walker_.period();
  Layer layer{
      .node = scenario_.node(period),
      .decay = period + 1 < scenario_.periods() ? scenario_.decay(period) : 0,
      .vertices = static_cast<int>(vertices_.size())};
  for (const int l : layout_.resources())
    layer.prices.push_back(surprises_.prices()[l] *
                           model_.constraints()[l].scale);
  const std::vector<int> states = walker_.states();
  walker_.Move(scenario_);
  if (gradient_ != nullptr) notes_.push_back({demand_, Demand::Zero()});
  next_ = terms_.value().after(model_, period);
  if (next_ != nullptr) {
    forecast_ = next_->After(model_, layer.node, walker_.actions());
    demand_ = next_->At(model_, walker_.node().signal(), walker_.states());
    surprises_.Find(layer.node, walker_.actions(), walker_.node(),
                    walker_.states(), redraws_);
  }
  if (gradient_ != nullptr) notes_.back().forecast = forecast_;

  layer.edges.reserve(edges_ + edges_ / 8);
  next_vertices_.clear();
  std::vector<int> first_next_vertex;
  first_next_vertex.reserve(states.size() + 1);
  for (int c = 0; c < states.size(); ++c) {
    first_next_vertex.push_back(static_cast<int>(next_vertices_.size()));
    layer.first_edge.push_back(static_cast<int>(layer.edges.size()));
    AddEdges(c, states[c], &layer);
  }
  edges_ = layer.edges.size();
  layer.first_edge.push_back(static_cast<int>(edges_));
  layer.next_vertices = static_cast<int>(next_vertices_.size());
  first_next_vertex.push_back(layer.next_vertices);
  first_vertex_ = std::move(first_next_vertex);
  std::swap(vertices_, next_vertices_);
  CountWork(300 + 120.0 * states.size() + 8.0 * edges_ +
            std::exchange(work_, 0));
  return layer;
}

void TrainedPenalty::Graph::AddEdges(int copy, int state, Layer* layer) {
  const Node node = layer->node;
  const int n = model_.project_of(copy);
  const Project& project = model_.projects()[n];
  const int taken = walker_.actions()[copy];
  const std::vector<int>& row_of = rows_.of(n, node).row_of;
  ++turn_;
  reference_ = coupling_.of(n, node)[row_of[taken]];
  place_ = static_cast<int>(
      std::ranges::find(reference_.begin(), reference_.end(),
                        walker_.states()[copy], &Coupling::Arc::state) -
      reference_.begin());
  draw_ = draws_.Uniform(copy, node.period()) * reference_[place_].probability;
  if (next_ != nullptr) {
    own_ = terms_.Of(n, node.period() + 1);
    const std::vector<Loads>& loads = (*next_->loads)[n];
    const Demand mean = ExpectLoads(project.stage(node), taken, loads);
    luck_.clear();
    for (const Coupling::Arc& arc : reference_)
      luck_.emplace_back(loads[arc.state].cast<double>() - mean);
    surprises_.TurnTo(copy, reference_);
  }

  const absl::Span<const double> residuals = residuals_.Row(n, node);
  const std::vector<int>& class_of = layout_.classes(copy, node).class_of;
  const double discount = model_.discount();
  const auto gain = [&](const Vertex& vertex, int action,
                        const Outcome& outcome) {
    return residuals[action] + (discount * outcome.refund - vertex.charge);
  };
  const int begin = first_vertex_[copy], end = first_vertex_[copy + 1];
  const double reference_gain =
      gain(*std::ranges::find(vertices_.begin() + begin,
                              vertices_.begin() + end, state, &Vertex::state),
           taken, OutcomeOf(copy, node, row_of[taken]));
  for (int v = begin; v < end; ++v) {
    const Vertex& vertex = vertices_[v];
    for (const int a : project.Actions(vertex.state)) {
      if (a == taken) {
        layer->references.push_back(static_cast<int>(layer->edges.size()));
      } else if (!project.usable[a]) {
        continue;
      }
      const Outcome& outcome = OutcomeOf(copy, node, row_of[a]);
      layer->edges.push_back(
          {v, outcome.vertex, layout_.first_class(copy) + class_of[a],
           RoundUpGain(gain(vertex, a, outcome) - reference_gain)});
      if (gradient_ != nullptr)
        notes_.back().edges.push_back(
            {vertex.state, a, discount * outcome.surprise - vertex.surprise});
    }
  }
}

TrainedPenalty::Graph::NextState& TrainedPenalty::Graph::NextStateOf(
    int state) {
  NextState& next = by_state_[state];
  if (next.turn != turn_) {
    work_ += 45;
    next = {turn_, next_ == nullptr ? 0 : own_.Worth(state, forecast_), -1};
  }
  return next;
}

const TrainedPenalty::Graph::Outcome& TrainedPenalty::Graph::OutcomeOf(
    int copy, Node node, int row) {
  Outcome& outcome = by_row_[row];
  if (outcome.turn == turn_) return outcome;
  const int n = model_.project_of(copy);
  const Coupling::Row arcs = coupling_.of(n, node)[row];
  // The demand moves with the reference's copy, and so with this one.
  const bool covaries = arcs.size() > 1 && reference_.size() > 1;
  work_ += 20 + (covaries ? 18.0 : 9.0) * (arcs.size() + reference_.size() - 1);
  // The first stands in where the reference's move is too rare to have a pair.
  int state = arcs[0].state;
  double left = draw_, refund = 0;
  Surprise surprise = Surprise::Zero();
  coupling_.ForEachPair(
      arcs, reference_, [&](int y, int place, double probability) {
        if (place == place_ && left >= 0) {
          state = y;
          left -= probability;
        }
        if (next_ == nullptr) return;
        double term =
            NextStateOf(y).worth + own_.Bend(y, reference_[place].state);
        if (covaries) term += own_.slopes(y).cast<double>().dot(luck_[place]);
        refund += probability * term;
        surprise += probability * surprises_.Given(y, place);
      });
  int& vertex = NextStateOf(state).vertex;
  const Surprise shares = terms_.Shares(n);
  if (vertex < 0) {
    vertex = static_cast<int>(next_vertices_.size());
    Vertex& added = next_vertices_.emplace_back(Vertex{state});
    if (next_ != nullptr) {
      added.surprise = surprises_.Actual(state);
      added.charge = own_.Worth(state, demand_) +
                     own_.Bend(state, walker_.states()[copy]) +
                     shares.dot(added.surprise);
    }
  }
  return outcome = {turn_, vertex, refund + shares.dot(surprise), surprise};
}

void TrainedPenalty::Graph::Solved(const Layer& layer,
                                   const std::vector<Flow>& flows) {
  // Gains are counted from the reference's, so a copy on it adds nothing.
  for (const auto [copy, edge, share] : flows) {
    if (edge == layer.references[copy]) continue;
    AddGradient(layer, copy, edge, weight_ * share);
    AddGradient(layer, copy, layer.references[copy], -weight_ * share);
  }
  weight_ *= layer.decay;
  notes_.pop_front();
}

void TrainedPenalty::Graph::AddGradient(const Layer& layer, int copy, int edge,
                                        double weight) {
  const Notes& notes = notes_.front();
  const auto& [state, action, surprise] = notes.edges[edge];
  const int n = model_.project_of(copy), period = layer.node.period();
  PenaltyTerms::AddSharesGradient(n, weight * surprise, gradient_);
  const Notes::Edge& reference = notes.edges[layer.references[copy]];
  if (period > 0) {
    terms_.AddWorthGradient(n, period, state, notes.demand, -weight, gradient_);
    terms_.AddBendGradient(n, period, state, reference.state, -weight,
                           gradient_);
  }
  const DemandValue::Period* const next = terms_.value().after(model_, period);
  if (next == nullptr) return;
  const int taken = reference.action;
  const std::vector<Loads>& loads = (*next->loads)[n];
  const Demand rivals =
      notes.forecast -
      ExpectLoads(model_.copy(copy).stage(layer.node), taken, loads);
  const Coupling::Rows& rows = coupling_.of(n, layer.node);
  const std::vector<int>& row_of = rows_.of(n, layer.node).row_of;
  CountWork(40 +
            15.0 * (rows[row_of[action]].size() + rows[row_of[taken]].size()));
  coupling_.ForEachPair(
      rows[row_of[action]], rows[row_of[taken]],
      [&](int y, int place, double probability) {
        const int r = rows[row_of[taken]][place].state;
        terms_.AddWorthGradient(
            n, period + 1, y, rivals + loads[r].cast<double>(),
            weight * model_.discount() * probability, gradient_);
        terms_.AddBendGradient(n, period + 1, y, r,
                               weight * model_.discount() * probability,
                               gradient_);
      });
}

absl::StatusOr<std::unique_ptr<InnerGraph>> TrainedPenalty::Pose(
    const Scenario& scenario) const {
  return PoseForGradient(scenario, nullptr);
}

std::unique_ptr<InnerGraph> TrainedPenalty::PoseForGradient(
    const Scenario& scenario, PenaltyTerms::Parameters* gradient) const {
  return std::make_unique<Graph>(*this, scenario, gradient);
}

}  // namespace wcdp
