#include "solvers/finite/information/inner/by_scenario/sweep_solver.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/finite/knapsack/grid_kernel.h"

namespace wcdp {
namespace {

// charge(period, copy, class) is what the paths pay, and income(period) the
// most that a feasible joint action pays.
template <typename Charge, typename Income>
double BoundOfLane(const InnerBatch& batch, int lane, Charge charge,
                   Income income) {
  const LaneLayout& layout = batch.layout;
  const std::vector<double>& decay = batch.posed[lane];
  std::vector<double> values(layout.states()), later(layout.states()), charges;
  double incomes = 0;
  for (int t = static_cast<int>(decay.size()) - 1; t >= 0; --t) {
    CountWork(10.0 * layout.copies() + 3.0 * layout.actions());
    incomes = income(t) + decay[t] * incomes;
    std::swap(values, later);
    for (int c = 0; c < layout.copies(); ++c) {
      const CopyStep step = batch.Step(t, c, 0);
      charges.resize(step.classes.size);
      for (int k = 0; k < charges.size(); ++k) charges[k] = charge(t, c, k);
      const int first = layout.first_state(c);
      for (int x = 0; x < step.project.num_states(); ++x) {
        double best = -HUGE_VAL;
        for (const int a : step.project.Actions(x))
          best = std::max(
              best, step.gain[a][lane] - charges[step.classes.class_of[a]] +
                        decay[t] * later[first + step.next[a][lane]]);
        values[first + x] = best;
      }
    }
  }
  double total = incomes;
  for (int c = 0; c < layout.copies(); ++c)
    total += values[layout.first_state(c) + batch.initial_states[lane][c]];
  return total;
}

double BoundByPrices(const InnerBatch& batch, int lane) {
  const LaneLayout& layout = batch.layout;
  const std::vector<int>& resources = layout.resources();
  const std::vector<Constraint>& constraints = layout.model().constraints();
  const auto price = [&](int t, int i) {
    const Constraint& constraint = constraints[resources[i]];
    return constraint.ClampMultiplier(batch.price[t][i][lane] /
                                      constraint.scale);
  };
  return BoundOfLane(
      batch, lane,
      [&](int t, int c, int k) {
        const auto usage = layout.classes(c, batch.nodes[t]).usages.Usage(k);
        double charge = 0;
        for (int i = 0; i < resources.size(); ++i)
          charge += price(t, i) * usage[resources[i]];
        return charge;
      },
      [&](int t) {
        double income = 0;
        for (int i = 0; i < resources.size(); ++i)
          income +=
              constraints[resources[i]].Income(batch.nodes[t], price(t, i));
        return income;
      });
}

double BoundByKnapsacks(const InnerBatch& batch, int lane,
                        const RoundedGrid& grid) {
  const LaneLayout& layout = batch.layout;
  const auto charge = [&](int t, int c, int k) -> double {
    return batch.charge[t][layout.first_class(c) + k][lane];
  };
  std::vector<double> after(grid.budgets().table_size(), -HUGE_VAL),
      best = after;
  std::vector<GridMove> moves;

  return BoundOfLane(batch, lane, charge, [&](int t) {
    CountWork((0.3 * grid.cells().size() + 10) * layout.classes());
    grid.budgets().Start(batch.nodes[t], best.data());
    for (int c = 0; c < layout.copies(); ++c) {
      std::swap(after, best);
      moves.clear();
      for (const int offset :
           grid.offsets(layout.model().project_of(c), batch.nodes[t]))
        moves.push_back({offset, charge(t, c, moves.size())});
      grid.budgets().AddCopy(moves, after.data(), best.data());
    }
    return best[grid.budgets().origin()];
  });
}

}  // namespace

double SweepPlan::Work(const LaneLayout& layout) const {
  return prices.sweeps * SweepWork(layout, nullptr) +
         (grid == nullptr ? 0 : knapsacks.sweeps * SweepWork(layout, grid));
}

absl::Status SweepSolver::Sweep(InnerBatch* batch, int lanes) const {
  // By the lane, so that the count does not depend on a path's company.
  for (const std::vector<double>& periods : batch->posed)
    CountWork(periods.size() * plan_.Work(batch->layout) * kLanes / lanes);
  StartFromPrices(prices_, batch);
  WCDP_RETURN_IF_ERROR(SweepPrices(plan_.prices, batch));
  if (plan_.grid == nullptr) return absl::OkStatus();
  return SweepKnapsacks(*plan_.grid, plan_.knapsacks, batch);
}

absl::StatusOr<std::vector<double>> SweepSolver::Solve(
    InnerBatch& batch) const {
  WCDP_RETURN_IF_ERROR(Sweep(&batch, plan_.lanes));
  std::vector<double> bounds;
  for (int lane = 0; lane < kLanes && !batch.posed[lane].empty(); ++lane) {
    double bound = BoundByPrices(batch, lane);
    if (plan_.grid != nullptr)
      bound = std::min(bound, BoundByKnapsacks(batch, lane, *plan_.grid));
    // Anything less is rounding.
    bounds.push_back(std::max(bound, 0.0) *
                     batch.layout.model().reward_scale());
  }
  return bounds;
}

}  // namespace wcdp
