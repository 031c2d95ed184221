#include "solvers/finite/information/inner/by_graph/core.h"

#include <algorithm>

#include "solvers/common/limits.h"

namespace wcdp {
namespace {

// In margins. Dropping an edge as soon as the charges have turned from it would
// let them turn back.
constexpr double kKeptSlack = 2;

// Among a layer's vertices: one that the core does not reach, and one that it
// reaches by a settled copy's edge.
constexpr int kUnreached = -2;
constexpr int kStart = -1;

}  // namespace

Core::Core(const ClassLayout& layout, const Window& window)
    : layout_(layout), window_(window), best_(layout.classes()) {
  for (const Layer& layer : window.layers)
    chosen_.emplace_back(layer.edges.size());
}

int Core::Mark(int layer, int copy, const std::vector<float>& slacks,
               double margin, const std::vector<int>& places) {
  const Layer& source = window_.layers[layer];
  char* const chosen = chosen_[layer].data();
  int count = 0;
  for (int e = source.first_edge[copy]; e < source.first_edge[copy + 1];) {
    const int from = source.edges[e].from;
    const bool reached = places[from] != kUnreached;
    int best = e, own = 0;
    for (; e < source.first_edge[copy + 1] && source.edges[e].from == from;
         ++e) {
      best = slacks[e] < slacks[best] ? e : best;
      const bool takes =
          reached && (slacks[e] <= (chosen[e] != 0 ? kKeptSlack : 1) * margin ||
                      e == source.references[copy]);
      chosen[e] = takes ? 1 : 0;
      own += takes ? 1 : 0;
    }
    // A path that has begun must go on.
    if (reached && own == 0) chosen[best] = 1;
    count += reached ? std::max(own, 1) : 0;
  }
  return count;
}

void Core::Choose(const Survey& survey, double margin) {
  edges_.clear();
  sources_.clear();
  marginal_.clear();
  starts_.clear();
  ends_.clear();
  first_edge_.assign(1, 0);
  first_marginal_.assign(1, 0);
  const auto add_vertex = [&](double start) {
    starts_.push_back(start);
    ends_.push_back(0);
    return static_cast<int>(starts_.size()) - 1;
  };
  // By vertex of this layer and of the next: its number in the core.
  std::vector<int> places(window_.reach.size(), kUnreached), next;
  const Layer& first = window_.layers[0];
  for (int e = 0; e < first.edges.size(); ++e) {
    if (survey.slacks(0)[e] <= margin) places[first.edges[e].from] = kStart;
  }
  for (const int e : first.references) places[first.edges[e].from] = kStart;

  for (int t = 0; t < window_.layers.size(); ++t) {
    const Layer& layer = window_.layers[t];
    CountWork(4.0 * layer.edges.size() + 20.0 * layout_.copies());
    next.assign(layer.next_vertices, kUnreached);
    for (int c = 0; c < layout_.copies(); ++c) {
      if (Mark(t, c, survey.slacks(t), margin, places) == 1) {
        next[layer.edges[layer.references[c]].to] = kStart;
        continue;
      }
      marginal_.push_back(c);
      for (int e = layer.first_edge[c]; e < layer.first_edge[c + 1]; ++e) {
        if (chosen_[t][e] == 0) continue;
        const Layer::Edge& edge = layer.edges[e];
        if (places[edge.from] == kStart)
          places[edge.from] = add_vertex(t == 0 ? window_.reach[edge.from] : 0);
        if (next[edge.to] == kUnreached) next[edge.to] = add_vertex(kBarred);
        ends_[places[edge.from]] = kBarred;
        edges_.push_back(
            {places[edge.from], next[edge.to], edge.usage_class, edge.gain});
        sources_.emplace_back(c, e);
      }
    }
    first_edge_.push_back(static_cast<int>(edges_.size()));
    first_marginal_.push_back(static_cast<int>(marginal_.size()));
    std::swap(places, next);
  }
  CountWork(15.0 * edges_.size());
}

template <bool kKeepsShares>
void Core::BackUp(const SmoothMax& greater,
                  const std::vector<Charges>& charges) {
  values_ = ends_;
  double* const values = values_.data();
  for (int t = static_cast<int>(window_.layers.size()) - 1; t >= 0; --t) {
    const double decay = window_.layers[t].decay;
    const double* const charge = charges[t].by_class.data();
    for (int e = first_edge_[t]; e < first_edge_[t + 1]; ++e) {
      const Layer::Edge& edge = edges_[e];
      const double path =
          edge.gain - charge[edge.usage_class] + decay * values[edge.to];
      if (kKeepsShares) shares_[e] = greater.Share(values[edge.from], path);
      values[edge.from] = greater(values[edge.from], path);
    }
  }
}

void Core::Sweep(const SmoothMax& greater, const std::vector<Charges>& charges,
                 Settle settle) {
  CountWork(8.0 * edges_.size() + 6.0 * marginal_.size());
  BackUp<false>(greater, charges);
  reach_ = starts_;
  const SmoothMax max = greater;
  const double* const values = values_.data();
  double* const reach = reach_.data();
  double* const best = best_.data();
  for (int t = 0; t < window_.layers.size(); ++t) {
    const double decay = window_.layers[t].decay;
    const absl::Span<const Layer::Edge> edges = absl::MakeConstSpan(
        edges_.data() + first_edge_[t], edges_.data() + first_edge_[t + 1]);
    const absl::Span<const int> marginal =
        absl::MakeConstSpan(marginal_.data() + first_marginal_[t],
                            marginal_.data() + first_marginal_[t + 1]);
    for (const int c : marginal)
      std::fill(best + layout_.first_class(c),
                best + layout_.first_class(c + 1), kBarred);
    for (const Layer::Edge& edge : edges)
      best[edge.usage_class] =
          max(best[edge.usage_class],
              reach[edge.from] + edge.gain + decay * values[edge.to]);
    settle(t, marginal, best);
    const double* const charge = charges[t].by_class.data();
    const double growth = decay > 0 ? 1 / decay : 0;
    for (const Layer::Edge& edge : edges)
      reach[edge.to] = max(
          reach[edge.to],
          (reach[edge.from] + edge.gain - charge[edge.usage_class]) * growth);
  }
}

std::vector<std::vector<InnerGraph::Flow>> Core::Flows(
    const SmoothMax& greater, const std::vector<Charges>& charges) {
  CountWork(12.0 * edges_.size());
  shares_.resize(edges_.size());
  BackUp<true>(greater, charges);
  std::vector<double> presence(starts_.size());
  for (int v = 0; v < starts_.size(); ++v)
    presence[v] = starts_[v] > kBarred ? 1 : 0;
  // Only in the first layer can a copy start from several vertices.
  for (int e = 1, best = 0; e < first_edge_[1]; ++e) {
    const int one = edges_[best].from, other = edges_[e].from;
    if (sources_[e].first != sources_[best].first) {
      best = e;
    } else if (starts_[other] + values_[other] > starts_[one] + values_[one]) {
      presence[one] = 0;
      best = e;
    } else if (other != one) {
      presence[other] = 0;
    }
  }
  std::vector<std::vector<InnerGraph::Flow>> flows(window_.layers.size());
  for (int t = 0; t < flows.size(); ++t) {
    // Each edge has its share against those before it.
    for (int e = first_edge_[t + 1] - 1; e >= first_edge_[t]; --e) {
      const double flow = presence[edges_[e].from] * shares_[e];
      if (flow == 0) continue;
      presence[edges_[e].from] -= flow;
      presence[edges_[e].to] += flow;
      flows[t].push_back({sources_[e].first, sources_[e].second, flow});
    }
  }
  return flows;
}

}  // namespace wcdp
