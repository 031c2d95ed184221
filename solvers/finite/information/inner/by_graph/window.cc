#include "solvers/finite/information/inner/by_graph/window.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>

#include "solvers/common/limits.h"
#include "solvers/finite/information/inner/by_graph/smooth_max.h"

namespace wcdp {
namespace {

// A float's top bits count its half octaves. The first bin is at 2^-40.
constexpr int kBinShift = 22;
constexpr int kFirstBin = 2 * (127 - 40);

float LowerEdge(int bin) {
  return std::bit_cast<float>(static_cast<uint32_t>(bin + kFirstBin)
                              << kBinShift);
}

// Sets `next` to the best paths one layer on, each less its copy's best, in the
// next layer's units. Returns the sum of those bests.
double ReachOn(const Layer& layer, const Charges& charges,
               const std::vector<double>& reach, std::vector<double>* next) {
  next->assign(layer.next_vertices, -HUGE_VAL);
  const double growth = layer.decay > 0 ? 1 / layer.decay : 0;
  double total = 0;
  for (int c = 0, vertex = 0; c < layer.references.size(); ++c) {
    double top = -HUGE_VAL;
    int end = vertex;
    for (int e = layer.first_edge[c]; e < layer.first_edge[c + 1]; ++e) {
      const Layer::Edge& edge = layer.edges[e];
      const double path =
          reach[edge.from] + edge.gain - charges.by_class[edge.usage_class];
      (*next)[edge.to] = std::max((*next)[edge.to], path);
      top = std::max(top, path);
      end = std::max(end, edge.to + 1);
    }
    for (; vertex < end; ++vertex)
      (*next)[vertex] = std::max(((*next)[vertex] - top) * growth, kBarred);
    total += top;
  }
  return total;
}

}  // namespace

double Window::Advance(const Charges& charges) {
  const Layer& layer = layers.front();
  CountWork(3.0 * layer.edges.size());
  std::vector<double> next;
  const double added =
      weight * (ReachOn(layer, charges, reach, &next) + charges.income);
  reach = std::move(next);
  weight *= layer.decay;
  layers.pop_front();
  return added;
}

void Survey::BackUp(const Window& window, const std::vector<Charges>& charges) {
  const int size = static_cast<int>(window.layers.size());
  values_.resize(size + 1);
  values_[size].assign(window.layers.back().next_vertices, 0);
  for (int t = size - 1; t >= 0; --t) {
    const Layer& layer = window.layers[t];
    CountWork(8.0 * layer.edges.size() + 25.0 * layer.references.size());
    values_[t].assign(layer.vertices, kBarred);
    double* const values = values_[t].data();
    const double* const later = values_[t + 1].data();
    const double* const charge = charges[t].by_class.data();
    for (const Layer::Edge& edge : layer.edges)
      values[edge.from] =
          std::max(values[edge.from], edge.gain - charge[edge.usage_class] +
                                          layer.decay * later[edge.to]);
  }
}

void Survey::Take(const Window& window, const std::vector<Charges>& charges) {
  BackUp(window, charges);
  slacks_.resize(window.layers.size());
  near_ties_.fill(0);
  gap_ = 0;
  std::vector<double> reach = window.reach, next, through;
  double weight = 1;
  for (int t = 0; t < window.layers.size(); ++t) {
    const Layer& layer = window.layers[t];
    const double* const later = values_[t + 1].data();
    const double* const charge = charges[t].by_class.data();
    through.resize(layer.edges.size());
    slacks_[t].resize(layer.edges.size());
    for (int c = 0; c < layer.references.size(); ++c) {
      const int begin = layer.first_edge[c], end = layer.first_edge[c + 1];
      double top = -HUGE_VAL;
      int best = begin;
      for (int e = begin; e < end; ++e) {
        const Layer::Edge& edge = layer.edges[e];
        through[e] = reach[edge.from] + edge.gain - charge[edge.usage_class] +
                     layer.decay * later[edge.to];
        best = through[e] > top ? e : best;
        top = std::max(top, through[e]);
      }
      float second = HUGE_VALF;
      const int favourite = layer.edges[best].usage_class;
      for (int e = begin; e < end; ++e) {
        const float slack = slacks_[t][e] =
            static_cast<float>(top - through[e]);
        second =
            std::min(second, layer.edges[e].usage_class == favourite ? HUGE_VALF
                                                                     : slack);
      }
      const int bin = (std::bit_cast<int32_t>(second) >> kBinShift) - kFirstBin;
      if (bin < std::ssize(near_ties_)) near_ties_[std::max(bin, 0)] += weight;
      if (t == 0) gap_ += top - reach[layer.edges[layer.references[c]].from];
    }
    gap_ += weight * charges[t].income;
    ReachOn(layer, charges[t], reach, &next);
    std::swap(reach, next);
    weight *= layer.decay;
  }
}

double Survey::WidthFor(double share) const {
  // A slack s within the width w adds (w - s)^2 / 4w.
  double count = 0, sum = 0, squares = 0;
  for (int bin = 0; bin < near_ties_.size(); ++bin) {
    const double slack = LowerEdge(bin), width = LowerEdge(bin + 1);
    count += near_ties_[bin];
    sum += near_ties_[bin] * slack;
    squares += near_ties_[bin] * slack * slack;
    if ((count * width - 2 * sum + squares / width) / 4 > share * gap_)
      return slack;
  }
  return LowerEdge(near_ties_.size());
}

}  // namespace wcdp
