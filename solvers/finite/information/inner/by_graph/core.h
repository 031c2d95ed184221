#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_CORE_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_CORE_H_

#include <utility>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/types/span.h"
#include "solvers/finite/information/inner/by_graph/class_layout.h"
#include "solvers/finite/information/inner/by_graph/smooth_max.h"
#include "solvers/finite/information/inner/by_graph/window.h"

namespace wcdp {

// The few edges of a window that could matter while the charges move a little:
// those of small slack, and the reference. A copy that is left with the
// reference alone in some period is *settled* there, and costs nothing. The
// others are *marginal*.
class Core {
 public:
  // Sets a layer's charges. `best` is by class: the best path through it before
  // this layer's charge, for the `marginal` copies.
  using Settle = absl::FunctionRef<void(
      int layer, absl::Span<const int> marginal, const double* best)>;

  Core(const ClassLayout& layout, const Window& window);

  // Takes the edges whose slack is within `margin`, and keeps those that it had
  // unless theirs is far beyond.
  void Choose(const Survey& survey, double margin);

  // Goes through the layers in order, and has each one's charges set with all
  // others' held.
  void Sweep(const SmoothMax& greater, const std::vector<Charges>& charges,
             Settle settle);

  // By layer: the slope of the smoothed bound in the marginal copies' gains.
  std::vector<std::vector<InnerGraph::Flow>> Flows(
      const SmoothMax& greater, const std::vector<Charges>& charges);

 private:
  // Marks a copy's edges of one layer. Returns their number.
  int Mark(int layer, int copy, const std::vector<float>& slacks, double margin,
           const std::vector<int>& places);
  template <bool kKeepsShares>
  void BackUp(const SmoothMax& greater, const std::vector<Charges>& charges);

  const ClassLayout& layout_;
  const Window& window_;
  // By layer and edge of the window.
  std::vector<std::vector<char>> chosen_;

  // Vertices are numbered across all layers.
  std::vector<Layer::Edge> edges_;
  // By edge: its copy, and its number in its layer.
  std::vector<std::pair<int, int>> sources_;
  std::vector<int> marginal_;
  // By layer, and then the end.
  std::vector<int> first_edge_, first_marginal_;
  // By vertex: what a path has where it starts and ends, and otherwise kBarred.
  std::vector<double> starts_, ends_;

  // Scratch: by vertex, by edge and by class.
  std::vector<double> values_, reach_, shares_, best_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_CORE_H_
