#include "solvers/finite/lagrangian/dynamic/value_cuts.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solvers/common/limits.h"

namespace wcdp {

double ValueCut::At(const Model& model, Node node,
                    absl::Span<const double> counts) const {
  double sum = constant + Dot(values, counts);
  for (int i = 0; const int l : model.carried())
    sum += prices[l] * node.balance(i++);
  return sum;
}

int ValueCuts::Lowest(const Model& model, Node node,
                      absl::Span<const double> counts) const {
  const std::vector<ValueCut>& cuts = by_node[node];
  CountWork(static_cast<double>(cuts.size()) * (counts.size() + 5));
  int lowest = 0;
  double least = HUGE_VAL;
  for (int k = 0; k < cuts.size(); ++k) {
    if (const double value = cuts[k].At(model, node, counts); value < least) {
      least = value;
      lowest = k;
    }
  }
  return lowest;
}

double ValueCuts::AtStart(const Classes& classes) const {
  const Model& model = classes.model();
  const std::vector<double> counts = classes.MeanStart();
  double mean = 0;
  for (const auto [node, chance] : model.signal().Starts())
    mean += chance *
            by_node[node][Lowest(model, node, counts)].At(model, node, counts);
  return mean;
}

LaterValue::LaterValue(const Classes& classes)
    : ValueCut{0, std::vector<double>(classes.model().num_constraints()),
               std::vector<double>(classes.cells())} {}

void LaterValue::Add(const Model& model, const ValueCut& cut, double weight) {
  constant += weight * cut.constant;
  for (const int l : model.carried()) prices[l] += weight * cut.prices[l];
  for (int cell = 0; cell < values.size(); ++cell)
    values[cell] += weight * cut.values[cell];
}

std::vector<double> PricedMoves(const Classes& classes, Node node,
                                const LaterValue& later,
                                absl::Span<const double> prices) {
  std::vector<double> worth;
  worth.reserve(classes.moves());
  for (int k = 0; k < classes.size(); ++k) {
    const Stage& stage = classes.project(k).stage(node);
    CountWork(2.0 * stage.next_state.size() + 5.0 * stage.reward.size());
    for (int a = 0; a < stage.reward.size(); ++a)
      worth.push_back(stage.reward[a] +
                      stage.Expect(a, &later.values[classes.first_cell(k)]) -
                      Dot(prices, stage.Usage(a)));
  }
  return worth;
}

ValueCut MakeCut(const Classes& classes, Node node, const LaterValue& later,
                 std::vector<double> prices) {
  ValueCut cut{later.constant, std::move(prices)};
  for (int l = 0;
       const Constraint& constraint : classes.model().constraints()) {
    double& price = cut.prices[l];
    price = constraint.ClampMultiplier(price);
    if (constraint.carries_over()) price = std::max(price, later.prices[l]);
    cut.constant += constraint.Income(node.Carrying(nullptr), price);
    ++l;
  }
  const std::vector<double> worth =
      PricedMoves(classes, node, later, cut.prices);
  for (int k = 0; k < classes.size(); ++k) {
    const std::vector<int>& first = classes.project(k).first_action;
    const auto own = worth.begin() + classes.first_move(k);
    for (int x = 0; x + 1 < first.size(); ++x)
      cut.values.push_back(
          *std::max_element(own + first[x], own + first[x + 1]));
  }
  return cut;
}

}  // namespace wcdp
