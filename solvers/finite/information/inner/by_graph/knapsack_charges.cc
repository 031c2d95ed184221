#include "solvers/finite/information/inner/by_graph/knapsack_charges.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solvers/common/limits.h"
#include "solvers/finite/information/inner/by_graph/smooth_max.h"
#include "solvers/finite/knapsack/grid_kernel.h"

namespace wcdp {
namespace {

// Going half as far again as agreement asks saves sweeps.
constexpr double kOvershoot = 1.5;
// In widths: the longest step, and how far behind a class outside the core is
// kept.
constexpr double kLongestStep = 24;
constexpr double kBehind = 4;

// With its charge, a class is worth best - charge to the path, and rest +
// charge to the knapsack. `best` is null for a settled copy.
void Balance(int classes, int reference, const double* best, const float* rest,
             double width, double* charge) {
  double path_top = kBarred, knapsack_top = kBarred;
  for (int k = 0; k < classes; ++k) {
    if (best != nullptr) path_top = std::max(path_top, best[k] - charge[k]);
    knapsack_top = std::max(knapsack_top, rest[k] + charge[k]);
  }
  for (int k = 0; k < classes; ++k) {
    const double knapsack = rest[k] + charge[k] - knapsack_top;
    const bool in_core = best != nullptr ? best[k] > kBarred : k == reference;
    const double path = best != nullptr ? best[k] - charge[k] - path_top : 0;
    charge[k] += in_core
                     ? kOvershoot / 2 *
                           std::clamp(path - knapsack, -kLongestStep * width,
                                      kLongestStep * width)
                     : std::min(0.0, -kBehind * width - knapsack);
  }
  const double paid = charge[reference];
  for (int k = 0; k < classes; ++k) charge[k] -= paid;
}

}  // namespace

KnapsackCharges::KnapsackCharges(const ClassLayout& layout,
                                 const RoundedGrid& grid)
    : layout_(layout),
      grid_(grid),
      knapsack_(layout, grid),
      exact_(grid.budgets().table_size(), -HUGE_VAL),
      exact_after_(exact_) {}

void KnapsackCharges::Step(const Layer& layer, double width,
                           absl::Span<const int> marginal, const double* best,
                           Charges* charges) {
  knapsack_.Visit(
      layer.node, charges->by_class.data(), width,
      [&](int c, const float* rest) {
        const int first = layout_.first_class(c);
        const bool settled = marginal.empty() || marginal.front() != c;
        if (!settled) marginal.remove_prefix(1);
        Balance(layout_.classes(c, layer.node).size,
                layer.edges[layer.references[c]].usage_class - first,
                settled ? nullptr : best + first, rest, width,
                &charges->by_class[first]);
      });
}

void KnapsackCharges::Complete(const Layer& layer, Charges* charges) {
  const BudgetGrid& budgets = grid_.budgets();
  CountWork(CellKnapsack::Work(layout_, budgets.table_size()) / 3);
  std::vector<GridMove> moves;
  budgets.Start(layer.node, exact_.data());
  for (int c = 0; c < layout_.copies(); ++c) {
    std::swap(exact_after_, exact_);
    moves.clear();
    for (const int offset :
         grid_.offsets(layout_.model().project_of(c), layer.node))
      moves.push_back(
          {offset, charges->by_class[layout_.first_class(c) + moves.size()]});
    budgets.AddCopy(moves, exact_after_.data(), exact_.data());
  }
  charges->income = exact_[budgets.origin()];
}

}  // namespace wcdp
