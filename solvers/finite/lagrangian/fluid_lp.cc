#include "solvers/finite/lagrangian/fluid_lp.h"

#include <algorithm>
#include <utility>

#include "models/common/magnitudes.h"
#include "models/common/random.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

// Both in reward scales. Ties are broken by a fixed jitter, so that the
// solution hardly depends on where the simplex starts.
constexpr double kExcessCost = 1e4;
constexpr double kJitter = 1e-5;
// Below this weight a period's rewards would drown in CLP's tolerances.
constexpr double kLeastBlockWeight = 0.1;

}  // namespace

FluidLp::FluidLp(const Classes& classes, const FluidWindow& window,
                 int first_period)
    : classes_(classes), model_(classes.model()), first_period_(first_period) {
  int periods = window.periods;
  if (const std::optional<int> horizon = model_.horizon()) {
    reaches_horizon_ = first_period + periods >= *horizon;
    periods = std::min(periods, *horizon - first_period);
  }
  // Over an infinite horizon all periods are alike.
  const int first = model_.horizon() ? first_period : 0;
  for (int b = 0; b < periods; ++b)
    AddBlock(window, first + b, b + 1 == periods, /*tail=*/false);
  if (window.tail) AddBlock(window, periods, /*last=*/false, /*tail=*/true);
  for (int b = 0; b < blocks_.size(); ++b) SetBounds(b, blocks_[b].periods, {});
  CountWork(3000 * CountColumns(classes, window));
}

double FluidLp::CountColumns(const Classes& classes,
                             const FluidWindow& window) {
  return (1.0 * window.periods + window.tail) *
         (classes.moves() + classes.cells() +
          3 * classes.model().num_constraints());
}

void FluidLp::AddBlock(const FluidWindow& window, int period, bool last,
                       bool tail) {
  const double discount = model_.discount();
  const Block* const before = blocks_.empty() ? nullptr : &blocks_.back();
  Block block{.weight = before == nullptr ? 1 : before->weight * discount,
              .periods = tail ? 1 / (1 - discount) : 1};
  const bool valued =
      last && !reaches_horizon_ && !window.terminal_values.empty();
  std::vector<std::vector<LinearProgram::Term>> rows(classes_.cells());
  const auto add_inflow = [&](int k, const Stage& stage, int action, int column,
                              double weight) {
    for (const Stage::Arc arc : stage.Arcs(action))
      rows[classes_.first_cell(k) + arc.state].push_back(
          {column, -weight * arc.probability});
  };
  for (int k = 0; k < classes_.size(); ++k) {
    const Project& project = classes_.project(k);
    const Stage& stage = project.stage(Node(period));
    for (int x = 0; x < project.num_states(); ++x) {
      for (const int a : project.Actions(x)) {
        const int move = classes_.first_move(k) + a;
        double reward = stage.reward[a];
        if (valued)
          reward +=
              discount *
              stage.Expect(a, window
                                  .terminal_values[classes_.first_project(k)]
                                                  [Node(period + 1)]
                                  .data());
        const int column = lp_.AddColumn(
            0, kInfinity,
            block.weight * (Snap(reward / model_.reward_scale()) +
                            kJitter * RandomStream(0).Uniform(period, move)));
        if (move == 0) block.moves = column;
        rows[classes_.first_cell(k) + x].push_back({column, 1});
        if (tail) add_inflow(k, stage, a, column, discount);
        if (before != nullptr)
          add_inflow(k, project.stage(Node(period - 1)), a,
                     before->moves + move, 1);
      }
    }
  }
  block.supplies = block.moves + classes_.moves();
  for (std::vector<LinearProgram::Term>& terms : rows) {
    terms.push_back({lp_.AddColumn(0, 0, 0), -1});
    lp_.AddRow(0, 0, std::move(terms));
  }
  block.budgets = block.supplies + classes_.cells();
  blocks_.push_back(block);
  AddBudgets(period);
}

// Each has three columns: the usage within the budget, above it and below it.
void FluidLp::AddBudgets(int period) {
  const Block& block = blocks_.back();
  for (int l = 0; l < model_.num_constraints(); ++l) {
    std::vector<LinearProgram::Term> terms = {{lp_.AddColumn(0, 0, 0), -1}};
    for (const double sign : {-1, 1})
      terms.push_back(
          {lp_.AddColumn(0, kInfinity, -kExcessCost * block.weight), sign});
    for (int k = 0; k < classes_.size(); ++k) {
      const Stage& stage = classes_.project(k).stage(Node(period));
      for (int a = 0; a < stage.reward.size(); ++a)
        terms.push_back({block.moves + classes_.first_move(k) + a,
                         stage.Usage(a)[l] / model_.constraints()[l].scale});
    }
    lp_.AddRow(0, 0, std::move(terms));
  }
}

void FluidLp::SetBounds(int block, double share,
                        absl::Span<const double> counts) {
  for (int cell = 0; cell < classes_.cells(); ++cell) {
    const double copies = counts.empty() ? 0 : counts[cell];
    lp_.SetColumnBounds(blocks_[block].supplies + cell, copies, copies);
  }
  for (int l = 0; l < model_.num_constraints(); ++l) {
    const Constraint& constraint = model_.constraints()[l];
    const double budget = share *
                          constraint.budget(Node(first_period_ + block)) /
                          constraint.scale;
    lp_.SetColumnBounds(blocks_[block].budgets + 3 * l,
                        constraint.has_floor() ? budget : -kInfinity,
                        constraint.has_ceiling() ? budget : kInfinity);
  }
}

bool FluidLp::Serves(int period) const {
  const int block = period - first_period_;
  return !model_.horizon() || block == now_ ||
         (reaches_horizon_ && block > now_ &&
          blocks_[block].weight >= kLeastBlockWeight);
}

absl::Status FluidLp::Solve(int period, absl::Span<const double> counts) {
  for (; model_.horizon() && now_ < period - first_period_; ++now_)
    SetBounds(now_, 0, {});
  SetBounds(now_, blocks_[now_].periods, counts);
  CountWork(SolveWork());
  return lp_.SolveAgain();
}

bool FluidLp::FollowBasis(absl::Span<const double> counts) {
  SetBounds(0, blocks_[0].periods, counts);
  if (!lp_.FollowBasis()) return false;
  CountWork(SolveWork());
  return true;
}

// At most: CLP factorises its basis again, whatever the steps.
double FluidLp::SolveWork() const {
  return 4e4 + 300.0 * blocks_.back().budgets;
}

FluidPlan FluidLp::Plan() const {
  const Block& block = blocks_[now_];
  FluidPlan plan;
  for (int k = 0; k < classes_.size(); ++k) {
    const Stage& stage = classes_.project(k).stage(Node(first_period_ + now_));
    for (int a = 0; a < stage.reward.size(); ++a) {
      const int column = block.moves + classes_.first_move(k) + a;
      double merit = lp_.reduced_cost(column);
      for (int l = 0; l < model_.num_constraints(); ++l)
        merit += lp_.reduced_cost(block.budgets + 3 * l) * stage.Usage(a)[l] /
                 model_.constraints()[l].scale;
      plan.copies.push_back(lp_.value(column));
      plan.merits.push_back(merit / block.weight);
    }
  }
  return plan;
}

}  // namespace wcdp
