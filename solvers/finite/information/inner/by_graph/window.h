#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_WINDOW_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_WINDOW_H_

#include <array>
#include <deque>
#include <vector>

#include "solvers/finite/information/inner/by_graph/inner_graph.h"

namespace wcdp {

// Give each copy and usage class a *charge* in each period. An inner optimum is
// then at most the sum of each copy's best path with its charges paid, and of
// each period's *income*: the most that a feasible joint action pays. Charges
// that are linear in usage are the paper's prices.
struct Charges {
  // By resource, for a usage of its scale.
  std::vector<double> prices;
  // Those of the reference's classes are 0.
  std::vector<double> by_class;
  double income = 0;
};

// Some periods of an inner problem, whose charges are searched together.
struct Window {
  // Drops the first layer, and moves `reach` and `weight` on under these
  // charges. Returns what that period adds to the bound. It uses double
  // precision and plain maxima, and so holds whatever a search did.
  double Advance(const Charges& charges);

  std::deque<Layer> layers;
  // By vertex of the first layer: the best path to it, less the best to any
  // vertex of its copy, in that layer's units.
  std::vector<double> reach;
  // Of the first layer.
  double weight = 1;
};

// All paths of a window under some charges.
class Survey {
 public:
  void Take(const Window& window, const std::vector<Charges>& charges);

  // How far the window's bound lies above its reference.
  double gap() const { return gap_; }
  // By edge: what the best path through it loses to its copy's best, in its own
  // layer's units.
  const std::vector<float>& slacks(int layer) const { return slacks_[layer]; }

  // The widest smoothing that adds no more than this share of the gap.
  double WidthFor(double share) const;

 private:
  // Slacks are sorted into so many bins, for each factor of two.
  static constexpr int kBinsInOctave = 2;
  static constexpr int kOctaves = 64;

  void BackUp(const Window& window, const std::vector<Charges>& charges);

  double gap_ = 0;
  // By layer and vertex: the best path from there.
  std::vector<std::vector<double>> values_;
  std::vector<std::vector<float>> slacks_;
  // The decayed number of copies whose second best class has such a slack.
  std::array<double, kBinsInOctave * kOctaves> near_ties_;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_GRAPH_WINDOW_H_
