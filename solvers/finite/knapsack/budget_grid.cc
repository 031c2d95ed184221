#include "solvers/finite/knapsack/budget_grid.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "absl/algorithm/container.h"
#include "models/common/magnitudes.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

constexpr double kMostCellsTimesCopies = 1e7;
constexpr double kUnreachable = -std::numeric_limits<double>::infinity();

// The greatest common divisor of a constraint's usages, or 0 if there is none.
// The slack lets all copies' rounding fit the tolerance. A usage far beyond the
// budget leaves the grid whatever its exact size, so it need not be a multiple.
double FindStep(const Model& model, int index, double budget) {
  const Constraint& constraint = model.constraints()[index];
  std::vector<double> usages;
  for (const Project& project : model.projects()) {
    for (const Stage& stage : project.stages) {
      for (int a = 0; a < project.num_actions(); ++a) {
        const double usage = stage.Usage(a)[index];
        if (usage < 0) return 0;
        if (usage > 0 && usage <= budget + 2 * constraint.scale)
          usages.push_back(usage);
      }
    }
  }
  if (usages.empty()) return constraint.scale;
  return CommonStep(usages, constraint.tolerance,
                    constraint.tolerance / (2 * model.num_copies()));
}

void KeepGreater(const double* __restrict values, double bonus, int count,
                 double* __restrict best) {
  for (int i = 0; i < count; ++i)
    best[i] = std::max(best[i], values[i] + bonus);
}

}  // namespace

std::optional<BudgetGrid> BudgetGrid::Create(const Model& model) {
  BudgetGrid grid(model);
  for (int l = 0; l < model.num_constraints(); ++l) {
    const Constraint& constraint = model.constraints()[l];
    const double budget = std::clamp(
        *std::max_element(constraint.budgets.begin(), constraint.budgets.end()),
        0.0, constraint.largest * model.num_copies());
    const double step = FindStep(model, l, budget);
    if (step == 0) return std::nullopt;
    const double top = std::ceil((budget - constraint.tolerance) / step);
    const double extent =
        top + 1 + std::min(top + 1, std::round(constraint.largest / step));
    if (grid.cells_ * extent * (model.num_copies() + 1) > kMostCellsTimesCopies)
      return std::nullopt;
    grid.axes_.push_back(
        {step, static_cast<int>(top), grid.cells_, static_cast<int>(extent)});
    grid.end_ += grid.axes_.back().top * grid.cells_;
    grid.cells_ *= grid.axes_.back().extent;
  }
  for (int cell = 0; cell < grid.cells_; ++cell) {
    int same_as = 0;
    for (int l = 0; l < grid.axes_.size() && same_as >= 0; ++l) {
      const Axis& axis = grid.axes_[l];
      const int level = cell / axis.stride % axis.extent;
      same_as = level > axis.top && model.constraints()[l].has_ceiling()
                    ? -1
                    : same_as + std::min(level, axis.top) * axis.stride;
    }
    grid.same_as_.push_back(same_as);
    if (same_as != cell)
      (same_as < 0 ? grid.broken_ : grid.capped_).push_back(cell);
  }
  if (absl::c_all_of(model.constraints(), [](const Constraint& c) {
        return c.budgets.size() == 1;
      })) {
    grid.last_.resize(grid.end_);
    grid.FillLast(0, grid.last_.data());
  }
  return grid;
}

int BudgetGrid::Offset(absl::Span<const double> usage) const {
  int offset = 0;
  for (int l = 0; l < axes_.size(); ++l) {
    offset += axes_[l].stride *
              static_cast<int>(
                  std::min(usage[l] / axes_[l].step + 0.5, axes_[l].top + 1.0));
  }
  return offset;
}

void BudgetGrid::FillLast(int period, double* values) const {
  for (int cell = 0; cell < end_; ++cell) {
    values[cell] = 0;
    for (int l = 0; l < axes_.size(); ++l) {
      const double total =
          cell / axes_[l].stride % axes_[l].extent * axes_[l].step;
      if (model_->constraints()[l].Violation(period, total) > 0)
        values[cell] = kUnreachable;
    }
  }
}

void BudgetGrid::FillAhead(int period, absl::Span<const Options> options,
                           std::vector<GridMove>* moves,
                           std::vector<double>* ahead) const {
  moves->clear();
  for (const Options& copy : options) {
    for (int a = copy.begin; a < copy.end; ++a)
      moves->push_back({Offset(copy.stage->Usage(a)), copy.scores[a]});
  }
  const int copies = static_cast<int>(options.size());
  CountWork(moves->size() * (10 + 0.15 * end_) + 0.3 * copies * cells_);
  ahead->resize((copies + 1) * cells_);
  double* here = &(*ahead)[copies * cells_];
  if (last_.empty()) {
    FillLast(period, here);
  } else {
    std::copy(last_.begin(), last_.end(), here);
  }
  const GridMove* first = moves->data() + moves->size();
  for (int c = copies - 1; c >= 0; --c, here -= cells_) {
    for (const int cell : broken_) here[cell] = kUnreachable;
    for (const int cell : capped_) here[cell] = here[same_as_[cell]];
    const size_t count = options[c].end - options[c].begin;
    first -= count;
    BestMoves({first, count}, here, end_, here - cells_);
  }
}

bool BudgetGrid::Solve(int period, absl::Span<const Options> options,
                       absl::Span<int> actions) const {
  thread_local std::vector<GridMove> moves;
  thread_local std::vector<double> ahead;
  FillAhead(period, options, &moves, &ahead);
  if (ahead[0] == kUnreachable) return false;
  const GridMove* move = moves.data();
  const double* after = ahead.data();
  for (int c = 0, cell = 0; c < options.size(); ++c) {
    after += cells_;
    int target = 0;
    double best = kUnreachable;
    for (int a = options[c].begin; a < options[c].end; ++a, ++move) {
      if (const double score = move->score + after[cell + move->offset];
          score > best) {
        best = score;
        target = cell + move->offset;
        actions[c] = a;
      }
    }
    cell = same_as_[target];
  }
  return true;
}

void BudgetGrid::Complete(int period, absl::Span<const Options> options,
                          std::vector<std::vector<double>>* rest) const {
  std::vector<GridMove> moves;
  std::vector<double> ahead;
  FillAhead(period, options, &moves, &ahead);
  // By cell: the best score of the copies before this one.
  std::vector<double> behind(cells_, kUnreachable), next;
  behind[0] = 0;
  // By offset, once it is known for this copy.
  std::vector<std::optional<double>> known;
  CountWork(moves.size() * (50 + 2.0 * cells_));
  const GridMove* move = moves.data();
  for (int c = 0; c < options.size(); ++c) {
    const Stage& stage = *options[c].stage;
    known.assign(cells_, std::nullopt);
    (*rest)[c].clear();
    for (int a = 0; a < stage.reward.size(); ++a) {
      const int offset = Offset(stage.Usage(a));
      if (!known[offset]) {
        const double* const after = &ahead[(c + 1) * cells_ + offset];
        double best = kUnreachable;
        for (int cell = 0; cell < end_; ++cell)
          best = std::max(best, behind[cell] + after[cell]);
        known[offset] = best;
      }
      (*rest)[c].push_back(*known[offset]);
    }
    next.assign(cells_, kUnreachable);
    for (int a = options[c].begin; a < options[c].end; ++a, ++move)
      KeepGreater(behind.data(), move->score, end_, &next[move->offset]);
    for (const int cell : broken_) next[cell] = kUnreachable;
    for (const int cell : capped_) {
      double& top = next[same_as_[cell]];
      top = std::max(top, std::exchange(next[cell], kUnreachable));
    }
    behind.swap(next);
  }
}

}  // namespace wcdp
