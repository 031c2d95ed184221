#include "solvers/finite/budget_grid.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace wcdp {
namespace {

constexpr double kMostCellsTimesUnits = 1e7;
constexpr double kNoChoice = -std::numeric_limits<double>::infinity();

// The greatest common divisor of a constraint's usages, by Euclid's algorithm,
// or 0 if there is none. The slack lets all units' rounding fit the tolerance.
double FindStep(const Model& model, int index) {
  const Constraint& constraint = model.constraints()[index];
  const double slack = constraint.tolerance / (2 * model.num_units());
  double step = constraint.scale;
  for (const bool checking : {false, true}) {
    for (const Project& project : model.projects()) {
      for (const Stage& stage : project.stages) {
        for (int a = 0; a < project.num_actions(); ++a) {
          const double usage = stage.Usage(a)[index];
          double rest = std::abs(std::remainder(usage, step));
          if (usage < 0 || (checking && rest > slack)) return 0;
          while (!checking && rest > constraint.tolerance) {
            step = std::exchange(rest, std::abs(std::remainder(step, rest)));
          }
          step = constraint.scale / std::round(constraint.scale / step);
        }
      }
    }
  }
  return step;
}

}  // namespace

std::optional<BudgetGrid> BudgetGrid::Create(const Model& model) {
  BudgetGrid grid(model);
  for (int l = 0; l < model.num_constraints(); ++l) {
    const Constraint& constraint = model.constraints()[l];
    const double step = FindStep(model, l);
    if (step == 0) return std::nullopt;
    const double budget = std::clamp(
        *std::max_element(constraint.budgets.begin(), constraint.budgets.end()),
        0.0, constraint.scale * model.num_units());
    const double top = std::ceil((budget - constraint.tolerance) / step);
    if (grid.cells_ * (top + 1) *
            std::max(model.num_units(), model.num_constraints()) >
        kMostCellsTimesUnits) {
      return std::nullopt;
    }
    grid.axes_.push_back({step, static_cast<int>(top), grid.cells_});
    grid.cells_ *= grid.axes_.back().top + 1;
  }
  for (int cell = 0; cell < grid.cells_; ++cell) {
    for (const Axis& axis : grid.axes_)
      grid.levels_.push_back(cell / axis.stride % (axis.top + 1));
  }
  return grid;
}

void BudgetGrid::ToSteps(absl::Span<const double> usage,
                         std::vector<int>* steps) const {
  steps->clear();
  for (int l = 0; l < axes_.size(); ++l) {
    steps->push_back(static_cast<int>(
        std::min(usage[l] / axes_[l].step + 0.5, axes_[l].top + 1.0)));
  }
}

int BudgetGrid::Move(int cell, absl::Span<const int> steps) const {
  int target = 0;
  for (int l = 0; l < axes_.size(); ++l) {
    int level = levels_[cell * axes_.size() + l] + steps[l];
    if (level > axes_[l].top) {
      if (model_->constraints()[l].has_ceiling()) return -1;
      level = axes_[l].top;
    }
    target += level * axes_[l].stride;
  }
  return target;
}

bool BudgetGrid::Meets(int period, int cell) const {
  for (int l = 0; l < axes_.size(); ++l) {
    const double total = levels_[cell * axes_.size() + l] * axes_[l].step;
    if (model_->constraints()[l].Violation(period, total) > 0) return false;
  }
  return true;
}

bool BudgetGrid::Solve(int period, absl::Span<const Options> options,
                       absl::Span<int> actions) const {
  struct Origin {
    int cell;
    int action;
  };
  thread_local std::vector<Origin> origins;
  thread_local std::vector<double> best, next;
  thread_local std::vector<int> steps;
  origins.resize(options.size() * cells_);
  best.assign(cells_, kNoChoice);
  best[0] = 0;
  for (int u = 0; u < options.size(); ++u) {
    next.assign(cells_, kNoChoice);
    for (int a = options[u].begin; a < options[u].end; ++a) {
      ToSteps(options[u].stage->Usage(a), &steps);
      for (int cell = 0; cell < cells_; ++cell) {
        if (best[cell] == kNoChoice) continue;
        const int target = Move(cell, steps);
        const double score = best[cell] + options[u].scores[a];
        if (target < 0 || score <= next[target]) continue;
        next[target] = score;
        origins[u * cells_ + target] = {cell, a};
      }
    }
    best.swap(next);
  }
  for (int cell = 0; cell < cells_; ++cell) {
    if (!Meets(period, cell)) best[cell] = kNoChoice;
  }
  int cell = static_cast<int>(std::max_element(best.begin(), best.end()) -
                              best.begin());
  if (best[cell] == kNoChoice) return false;
  for (int u = static_cast<int>(options.size()) - 1; u >= 0; --u) {
    actions[u] = origins[u * cells_ + cell].action;
    cell = origins[u * cells_ + cell].cell;
  }
  return true;
}

void BudgetGrid::Complete(int period, absl::Span<const Options> options,
                          std::vector<std::vector<double>>* rest) const {
  std::vector<int> steps;
  const auto for_each_move = [&](const Options& unit, int action, auto visit) {
    ToSteps(unit.stage->Usage(action), &steps);
    for (int cell = 0; cell < cells_; ++cell) {
      if (const int target = Move(cell, steps); target >= 0)
        visit(cell, target);
    }
  };
  // By unit and cell: the best score that the units from there on can add.
  const int units = static_cast<int>(options.size());
  std::vector<double> ahead((units + 1) * cells_, kNoChoice);
  for (int cell = 0; cell < cells_; ++cell) {
    if (Meets(period, cell)) ahead[units * cells_ + cell] = 0;
  }
  for (int u = units - 1; u > 0; --u) {
    double* const here = &ahead[u * cells_];
    for (int a = options[u].begin; a < options[u].end; ++a) {
      for_each_move(options[u], a, [&](int cell, int target) {
        here[cell] =
            std::max(here[cell], options[u].scores[a] + here[cells_ + target]);
      });
    }
  }
  std::vector<double> behind(cells_, kNoChoice), next;
  behind[0] = 0;
  for (int u = 0; u < units; ++u) {
    std::vector<double>& best = (*rest)[u];
    best.assign(options[u].stage->reward.size(), kNoChoice);
    next.assign(cells_, kNoChoice);
    for (int a = 0; a < best.size(); ++a) {
      const bool available = a >= options[u].begin && a < options[u].end;
      for_each_move(options[u], a, [&](int cell, int target) {
        best[a] =
            std::max(best[a], behind[cell] + ahead[(u + 1) * cells_ + target]);
        if (available)
          next[target] =
              std::max(next[target], behind[cell] + options[u].scores[a]);
      });
    }
    behind.swap(next);
  }
}

}  // namespace wcdp
