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

// The totals that a constraint allows, as levels up to `top`.
std::pair<int, int> GoalLevels(const Constraint& constraint, Node node,
                               double step, int top) {
  const auto first = [&](double guess, auto holds) {
    int level = static_cast<int>(std::clamp(guess / step - 1, 0.0, top + 1.0));
    while (level <= top && !holds(level * step)) ++level;
    return level;
  };
  const double floor = constraint.Floor(node),
               ceiling = constraint.Ceiling(node);
  return {first(floor, [&](double total) { return total >= floor; }),
          first(ceiling, [&](double total) { return total > ceiling; }) - 1};
}

}  // namespace

BudgetGrid::BudgetGrid(std::vector<Axis> axes, bool both_ways)
    : axes_(std::move(axes)) {
  int size = 1;
  for (Axis& axis : axes_) {
    axis.stride = size;
    size *= axis.levels + axis.longest;
    end_ += (axis.levels - 1) * axis.stride;
    if (both_ways) origin_ += axis.longest * axis.stride;
  }
  end_ += origin_;
  same_as_.assign(origin_, -1);
  for (int place = origin_; place < origin_ + size; ++place) {
    int same_as = origin_;
    for (const Axis& axis : axes_) {
      const int level =
          (place - origin_) / axis.stride % (axis.levels + axis.longest);
      same_as = same_as < 0 || (level >= axis.levels && !axis.saturates)
                    ? -1
                    : same_as + std::min(level, axis.levels - 1) * axis.stride;
    }
    same_as_.push_back(same_as);
    if (same_as >= 0) {
      if (same_as != place) capped_.push_back(place);
    } else if (!broken_.empty() && broken_.back().end == place) {
      ++broken_.back().end;
    } else {
      broken_.push_back({place, place + 1});
    }
  }
}

std::optional<BudgetGrid> BudgetGrid::Exact(const Model& model) {
  // Its goals are fixed for each row, which a balance would move.
  if (model.carries_over()) return std::nullopt;
  std::vector<Axis> axes;
  double size = 1;
  for (int l = 0; l < model.num_constraints(); ++l) {
    const Constraint& constraint = model.constraints()[l];
    const double budget =
        std::clamp(*absl::c_max_element(constraint.budgets), 0.0,
                   constraint.largest * model.num_copies());
    const double step = FindStep(model, l, budget);
    if (step == 0) return std::nullopt;
    const double levels = std::ceil((budget - constraint.tolerance) / step) + 1;
    const double longest =
        std::min(levels, std::round(constraint.largest / step));
    size *= levels + longest;
    if (size * (model.num_copies() + 1) > kMostCellsTimesCopies)
      return std::nullopt;
    Axis& axis = axes.emplace_back(
        Axis{step, static_cast<int>(levels), static_cast<int>(longest)});
    axis.saturates = !constraint.has_ceiling();
    for (const Node node : model.Nodes(constraint.budgets.size()))
      axis.goals.stages.push_back(
          GoalLevels(constraint, node, step, axis.levels - 1));
  }
  return BudgetGrid(std::move(axes), /*both_ways=*/false);
}

void BudgetGrid::ForEachRunOfGoals(Node node,
                                   absl::FunctionRef<void(Run)> visit) const {
  const auto from = [&](const auto& self, int i, int cell) -> void {
    const auto [bottom, top] = axes_[i].goals[node];
    if (i == 0) return visit({cell + bottom, cell + std::max(bottom, top + 1)});
    for (int level = bottom; level <= top; ++level)
      self(self, i - 1, cell + level * axes_[i].stride);
  };
  axes_.empty() ? visit({origin_, origin_ + 1})
                : from(from, axes_.size() - 1, origin_);
}

void BudgetGrid::ForEachGoal(Node node,
                             absl::FunctionRef<void(int)> visit) const {
  ForEachRunOfGoals(node, [&](Run run) {
    for (int cell = run.begin; cell < run.end; ++cell) visit(cell);
  });
}

void BudgetGrid::Start(Node node, double* table) const {
  std::fill(table + origin_, table + end_, kUnreachable);
  ForEachRunOfGoals(
      node, [&](Run run) { std::fill(table + run.begin, table + run.end, 0); });
  FillPadding(table);
}

void BudgetGrid::AddCopy(absl::Span<const GridMove> moves, const double* after,
                         double* table) const {
  BestMoves(moves, after + origin_, end_ - origin_, table + origin_);
  FillPadding(table);
}

void BudgetGrid::FillPadding(double* table) const {
  for (const Run run : broken_)
    std::fill(table + run.begin, table + run.end, kUnreachable);
  for (const int place : capped_) table[place] = table[same_as_[place]];
}

int BudgetGrid::Offset(absl::Span<const double> usage) const {
  int offset = 0;
  for (int l = 0; l < axes_.size(); ++l) {
    offset += axes_[l].stride *
              static_cast<int>(std::min(usage[l] / axes_[l].step + 0.5,
                                        1.0 * axes_[l].levels));
  }
  return offset;
}

void BudgetGrid::FillAhead(Node node, absl::Span<const ChoiceSet> options,
                           std::vector<GridMove>* moves,
                           std::vector<double>* ahead) const {
  moves->clear();
  for (const ChoiceSet& copy : options) {
    for (int a = copy.begin; a < copy.end; ++a)
      moves->push_back({Offset(copy.stage->Usage(a)), copy.scores[a]});
  }
  const int copies = static_cast<int>(options.size());
  CountWork(moves->size() * (10 + 0.15 * end_) + 0.3 * copies * table_size());
  ahead->resize((copies + 1) * table_size());
  double* here = &(*ahead)[copies * table_size()];
  Start(node, here);
  const GridMove* first = moves->data() + moves->size();
  for (int c = copies - 1; c >= 0; --c, here -= table_size()) {
    const size_t count = options[c].end - options[c].begin;
    first -= count;
    AddCopy({first, count}, here, here - table_size());
  }
}

bool BudgetGrid::Solve(Node node, absl::Span<const ChoiceSet> options,
                       absl::Span<int> actions) const {
  thread_local std::vector<GridMove> moves;
  thread_local std::vector<double> ahead;
  FillAhead(node, options, &moves, &ahead);
  if (ahead[0] == kUnreachable) return false;
  const GridMove* move = moves.data();
  const double* after = ahead.data();
  for (int c = 0, cell = 0; c < options.size(); ++c) {
    after += table_size();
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

void BudgetGrid::Complete(Node node, absl::Span<const ChoiceSet> options,
                          std::vector<std::vector<double>>* rest) const {
  std::vector<GridMove> moves;
  std::vector<double> ahead;
  FillAhead(node, options, &moves, &ahead);
  // By cell: the best score of the copies before this one.
  std::vector<double> behind(table_size(), kUnreachable), next;
  behind[0] = 0;
  // By offset, once it is known for this copy.
  std::vector<std::optional<double>> known;
  CountWork(moves.size() * (50 + 2.0 * table_size()));
  const GridMove* move = moves.data();
  for (int c = 0; c < options.size(); ++c) {
    const Stage& stage = *options[c].stage;
    known.assign(table_size(), std::nullopt);
    (*rest)[c].clear();
    for (int a = 0; a < stage.reward.size(); ++a) {
      const int offset = Offset(stage.Usage(a));
      if (!known[offset])
        known[offset] = BestSum(behind.data(),
                                &ahead[(c + 1) * table_size() + offset], end_);
      (*rest)[c].push_back(*known[offset]);
    }
    next.assign(table_size(), kUnreachable);
    for (int a = options[c].begin; a < options[c].end; ++a, ++move)
      KeepGreater(behind.data(), move->score, end_, &next[move->offset]);
    for (const Run run : broken_)
      std::fill(next.begin() + run.begin, next.begin() + run.end, kUnreachable);
    for (const int cell : capped_) {
      double& top = next[same_as_[cell]];
      top = std::max(top, std::exchange(next[cell], kUnreachable));
    }
    behind.swap(next);
  }
}

}  // namespace wcdp
