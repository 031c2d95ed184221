#include "solvers/finite/information/inner/by_graph/rounded_grid.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/common/magnitudes.h"
#include "models/common/portable_math.h"

namespace wcdp {
namespace {

// In steps: more than the arithmetic can be off by, for each copy.
constexpr double kHair = 1e-6;
// Of one copy's table, for each of its cells.
constexpr double kMostPadding = 16;
// A step may be at most this share of a typical usage.
constexpr double kCoarsest = 0.5;

// One resource, as amounts of at least 0 with a range for their total. Each
// project's amounts are counted from its least, and from the other end if the
// constraint is only a floor.
struct Amounts {
  Amounts(const ClassLayout& layout, int resource) {
    const Model& model = layout.model();
    const Constraint& constraint = model.constraints()[resource];
    const double sign = constraint.has_ceiling() ? 1 : -1;
    amounts.resize(model.num_projects());
    std::vector<double> positive;
    for (const Node node : model.Nodes(model.num_stages())) {
      double base = 0, most = 0;
      for (int n = 0, c = 0; n < model.num_projects(); ++n) {
        const UsageClasses& classes = layout.classes(c, node);
        std::vector<double> own(classes.size);
        for (int k = 0; k < classes.size; ++k)
          own[k] = sign * classes.usages.Usage(k)[resource];
        const double least = *std::min_element(own.begin(), own.end());
        for (double& amount : own) amount -= least;
        const Project& project = model.projects()[n];
        base += project.copies * least;
        most += project.copies * *std::max_element(own.begin(), own.end());
        c += project.copies;
        if (node.RowOf(model.num_stages()) >= project.num_rows()) continue;
        std::copy_if(own.begin(), own.end(), std::back_inserter(positive),
                     [&](double amount) { return amount > 0; });
        amounts[n].stages.push_back(std::move(own));
      }
      high.push_back(std::min(most, (sign > 0 ? constraint.Ceiling(node)
                                              : -constraint.Floor(node)) -
                                        base));
      low.push_back(sign > 0 ? constraint.Floor(node) - base : -HUGE_VAL);
      range = std::max(range, high.back());
    }
    typical = Magnitudes::Of(positive).typical;
    step = positive.empty()
               ? 1
               : CommonStep(positive, 1e-9 * typical, 1e-9 * typical);
  }

  // Infinite if the amounts have no common step.
  double Levels() const {
    return step > 0 ? std::floor(range / step + 0.5) + 1 : HUGE_VAL;
  }

  // By project, stage and class.
  std::vector<ByNode<std::vector<double>>> amounts;
  // By stage.
  std::vector<double> low, high;
  double range = 0;
  double typical;
  double step;
  bool rounded = false;
};

// Shares the cells out. Axes that need few levels get those first.
bool ChooseSteps(double cells, std::vector<Amounts>* axes) {
  std::vector<Amounts*> order;
  for (Amounts& axis : *axes) order.push_back(&axis);
  std::stable_sort(order.begin(), order.end(),
                   [](const Amounts* a, const Amounts* b) {
                     return a->Levels() < b->Levels();
                   });
  for (int i = 0; i < order.size(); ++i) {
    Amounts& axis = *order[i];
    const double levels =
        std::floor(PortablePow(cells, 1.0 / (order.size() - i)) + kHair);
    if (axis.Levels() > levels) {
      if (levels < 2) return false;
      axis.step = std::max(axis.range, axis.typical) / (levels - 1);
      axis.rounded = true;
      if (axis.step > kCoarsest * axis.typical) return false;
    }
    cells /= std::min(levels, axis.Levels());
  }
  return true;
}

// An axis in whole steps.
struct Levels : BudgetGrid::Axis {
  Levels(const Model& model, const Amounts& axis, bool nearest)
      : Axis{.step = axis.step, .levels = 1},
        lift(nearest && axis.rounded ? 0.5 : kHair) {
    const double hairs = (model.num_copies() + 1) * kHair;
    for (int t = 0; t < model.num_stages(); ++t) {
      // What rounding can take off the total.
      double lost = 0;
      for (int n = 0; n < model.num_projects(); ++n) {
        double most = 0;
        for (const double amount : axis.amounts[n][model.signal().AtRow(t)])
          most = std::max(most, amount / step - Of(amount));
        lost += model.projects()[n].copies * most;
      }
      const double top =
          std::max(-1.0, std::floor(axis.high[t] / step + hairs + lift));
      const double bottom = std::clamp(
          std::ceil(axis.low[t] / step - lost - hairs), 0.0, top + 1);
      goals.stages.emplace_back(bottom, top);
      levels = std::max(levels, static_cast<int>(top) + 1);
    }
    for (const auto& project : axis.amounts) {
      for (const std::vector<double>& stage : project.stages) {
        for (const double amount : stage)
          longest = std::max(longest, Move(amount));
      }
    }
  }

  double Of(double amount) const { return std::floor(amount / step + lift); }
  // Any move of `levels` or more leaves the grid.
  int Move(double amount) const {
    return static_cast<int>(std::min<double>(Of(amount), levels));
  }

  double lift;
};

}  // namespace

std::optional<RoundedGrid> RoundedGrid::Create(const ClassLayout& layout,
                                               double most_cells,
                                               Rounding rounding) {
  const Model& model = layout.model();
  if (layout.resources().empty() || most_cells < 2) return std::nullopt;
  std::vector<Amounts> axes;
  for (const int resource : layout.resources())
    axes.emplace_back(layout, resource);
  if (!ChooseSteps(most_cells, &axes)) return std::nullopt;

  std::vector<Levels> levels;
  double size = 1;
  for (const Amounts& axis : axes) {
    const Levels& own =
        levels.emplace_back(model, axis, rounding == Rounding::kNearest);
    size *= own.levels + own.longest;
    if (size > kMostPadding * most_cells) return std::nullopt;
  }
  RoundedGrid grid(
      BudgetGrid({levels.begin(), levels.end()}, /*both_ways=*/true));
  for (const Amounts& axis : axes) grid.exact_ = grid.exact_ && !axis.rounded;
  for (int place = 0; place < grid.budgets_.table_size(); ++place) {
    if (grid.budgets_.IsCell(place)) grid.cells_.push_back(place);
  }
  for (int n = 0; n < model.num_projects(); ++n) {
    auto& stages = grid.offsets_.emplace_back().stages;
    for (const Node node : model.Nodes(axes[0].amounts[n].size())) {
      std::vector<int>& offsets =
          stages.emplace_back(axes[0].amounts[n][node].size());
      for (int i = 0; i < axes.size(); ++i) {
        for (int k = 0; k < offsets.size(); ++k)
          offsets[k] += grid.budgets_.axes()[i].stride *
                        levels[i].Move(axes[i].amounts[n][node][k]);
      }
    }
  }
  return grid;
}

}  // namespace wcdp
