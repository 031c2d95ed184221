#include "solvers/finite/policies/fluid/rounding.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/linear_program.h"
#include "solvers/finite/knapsack/proven_search.h"

namespace wcdp {
namespace {

constexpr int kMostRoundingNodes = 2000;
constexpr int kMostLeftOver = 200;
constexpr int kMostIntegerNodes = 2000;

class Rounder {
 public:
  Rounder(const Classes& classes, Node node, absl::Span<const int> counts,
          const FluidPlan& plan, bool lumpy)
      : model_(classes.model()),
        node_(node),
        plan_(plan),
        lumpy_(lumpy),
        whole_(classes.moves()),
        usage_(classes.moves()),
        totals_(model_.num_constraints()) {
    for (int k = 0; k < classes.size(); ++k) {
      const Project& project = classes.project(k);
      for (int x = 0; x < project.num_states(); ++x) {
        const Cell cell{classes.first_move(k) + project.first_action[x],
                        classes.first_move(k) + project.first_action[x + 1],
                        counts[classes.first_cell(k) + x]};
        if (cell.copies == 0) continue;
        cells_.push_back(cell);
        int left = cell.copies;
        for (int move = cell.begin; move < cell.end; ++move) {
          usage_[move] =
              project.stage(node).Usage(move - classes.first_move(k));
          whole_[move] = static_cast<int>(
              std::clamp<double>(plan.copies[move] + 1e-6, 0, left));
          left -= whole_[move];
          Use(move, whole_[move]);
        }
        left_over_.insert(left_over_.end(), left, cell);
      }
    }
    taken_ = whole_;
  }

  // Tries the ways to place the copies that are left over, the best first.
  bool Search(absl::Span<int> taken) {
    if (left_over_.size() > kMostLeftOver) return false;
    const int size = model_.num_constraints();
    reach_.assign((left_over_.size() + 1) * size, {0, 0});
    hope_.assign(left_over_.size() + 1, 0);
    for (int i = static_cast<int>(left_over_.size()) - 1; i >= 0; --i) {
      const std::vector<int> moves = ByWorth(left_over_[i]);
      hope_[i] = hope_[i + 1] + Worth(moves[0], whole_[moves[0]]);
      for (int l = 0; l < size; ++l) {
        const auto [least, most] = absl::c_minmax_element(
            moves, [&](int a, int b) { return usage_[a][l] < usage_[b][l]; });
        const auto [low, high] = reach_[(i + 1) * size + l];
        reach_[i * size + l] = {low + usage_[*least][l],
                                high + usage_[*most][l]};
      }
    }
    Place(0, 0, taken);
    CountWork(60.0 * nodes_ + 10.0 * whole_.size());
    return best_ > -HUGE_VAL;
  }

  // The same aim as an integer program, in which whole copies may move too.
  absl::StatusOr<bool> SolveInFull(absl::Span<int> taken) const {
    CountWork(3e6);
    LinearProgram program;
    std::vector<std::vector<LinearProgram::Term>> budgets(
        model_.num_constraints());
    std::vector<int> move_of;
    for (const Cell& cell : cells_) {
      std::vector<LinearProgram::Term> terms;
      for (int move = cell.begin; move < cell.end; ++move) {
        for (const auto& [before, most] :
             {std::pair(whole_[move] - 1, whole_[move]),
              {whole_[move], 1},
              {whole_[move] + 1, cell.copies}}) {
          terms.push_back({program.AddColumn(0, most, Worth(move, before)), 1});
          move_of.push_back(move);
          for (int l = 0; l < budgets.size(); ++l)
            budgets[l].push_back(
                {terms.back().column,
                 usage_[move][l] / model_.constraints()[l].scale});
        }
      }
      program.AddRow(cell.copies, cell.copies, std::move(terms));
    }
    for (int l = 0; l < budgets.size(); ++l) {
      const Constraint& constraint = model_.constraints()[l];
      program.AddRow(constraint.Floor(node_) / constraint.scale,
                     constraint.Ceiling(node_) / constraint.scale,
                     std::move(budgets[l]));
    }
    const absl::Status status = program.SolveInteger(kMostIntegerNodes);
    if (IsOverdue(status)) return status;
    if (!program.has_values()) return false;
    absl::c_fill(taken, 0);
    for (int column = 0; column < move_of.size(); ++column)
      taken[move_of[column]] +=
          static_cast<int>(std::lround(program.value(column)));
    return true;
  }

 private:
  // Its moves, and its copies.
  struct Cell {
    int begin, end, copies;
  };

  // Of one more copy for a move that has this many.
  double Worth(int move, int before) const {
    constexpr double kTieBreak = 1e-4;
    const double fraction = std::clamp(plan_.copies[move] - before, 0.0, 1.0);
    const double merit = std::clamp(plan_.merits[move], -1e6, 1e6);
    return lumpy_ ? merit + kTieBreak * fraction : fraction + kTieBreak * merit;
  }

  std::vector<int> ByWorth(const Cell& cell) const {
    std::vector<int> moves(cell.end - cell.begin);
    absl::c_iota(moves, cell.begin);
    absl::c_stable_sort(moves, [&](int a, int b) {
      return Worth(a, taken_[a]) > Worth(b, taken_[b]);
    });
    return moves;
  }

  void Use(int move, int copies) {
    for (int l = 0; l < totals_.size(); ++l)
      totals_[l] += copies * usage_[move][l];
  }

  void Place(int i, double worth, absl::Span<int> best) {
    if (++nodes_ > kMostRoundingNodes || worth + hope_[i] <= best_ + 1e-9)
      return;
    for (int l = 0; l < totals_.size(); ++l) {
      const auto [least, most] = reach_[i * totals_.size() + l];
      if (!model_.constraints()[l].CanBeMet(node_, totals_[l] + least,
                                            totals_[l] + most))
        return;
    }
    if (i == left_over_.size()) {
      best_ = worth;
      absl::c_copy(taken_, best.begin());
      return;
    }
    const std::vector<double> before = totals_;
    for (const int move : ByWorth(left_over_[i])) {
      Use(move, 1);
      Place(i + 1, worth + Worth(move, taken_[move]++), best);
      --taken_[move];
      totals_ = before;
    }
  }

  const Model& model_;
  const Node node_;
  const FluidPlan& plan_;
  const bool lumpy_;
  std::vector<Cell> cells_, left_over_;
  // By move.
  std::vector<int> whole_, taken_;
  std::vector<absl::Span<const double>> usage_;
  std::vector<double> totals_;
  // From each left-over copy on: the least and the most usage of each
  // constraint, and the most worth.
  std::vector<std::pair<double, double>> reach_;
  std::vector<double> hope_;
  int nodes_ = 0;
  double best_ = -HUGE_VAL;
};

// Any feasible joint action, led by the merits, or a proof that there is none.
absl::StatusOr<bool> SearchCounts(const Classes& classes, Node node,
                                  absl::Span<const int> counts,
                                  const FluidPlan& plan,
                                  absl::Span<int> taken) {
  std::vector<Alike> groups;
  std::vector<int> move_of;
  for (int k = 0; k < classes.size(); ++k) {
    const Project& project = classes.project(k);
    for (int x = 0; x < project.num_states(); ++x) {
      const int copies = counts[classes.first_cell(k) + x];
      if (copies == 0) continue;
      groups.push_back({ChoiceSet::InState(project, node, x,
                                           &plan.merits[classes.first_move(k)]),
                        copies});
      for (const int a : project.Actions(x))
        move_of.push_back(classes.first_move(k) + a);
    }
  }
  WCDP_ASSIGN_OR_RETURN(const ProvenChoice choice,
                        SearchWithProof(classes.model(), node, groups,
                                        {.most_nodes = 10 * kMostIntegerNodes,
                                         .any_will_do = true}));
  absl::c_fill(taken, 0);
  for (int j = 0; j < choice.counts.size(); ++j)
    taken[move_of[j]] = choice.counts[j];
  return IsFeasible(choice, node);
}

}  // namespace

absl::StatusOr<bool> RoundToFeasible(const Classes& classes, Node node,
                                     absl::Span<const int> counts,
                                     const FluidPlan& plan, bool lumpy,
                                     absl::Span<int> taken) {
  Rounder rounder(classes, node, counts, plan, lumpy);
  if (rounder.Search(taken) && classes.IsFeasible(node, taken)) return true;
  WCDP_ASSIGN_OR_RETURN(const bool found, rounder.SolveInFull(taken));
  // CBC's tolerance is its own, so neither of its answers is a proof.
  if (found && classes.IsFeasible(node, taken)) return true;
  return SearchCounts(classes, node, counts, plan, taken);
}

// Systematic sampling: the pulls are laid end to end, and each cell gets as
// many as it has of the marks that lie one apart.
void RoundAtRandom(const Classes& classes, Node node,
                   absl::Span<const int> counts, double share,
                   FluidPlan* plan) {
  double end = share;
  for (int k = 0; k < classes.size(); ++k) {
    const Project& project = classes.project(k);
    const Stage& stage = project.stage(node);
    for (int x = 0; x < project.num_states(); ++x) {
      int light = project.first_action[x], heavy = light + 1;
      if (project.first_action[x + 1] != light + 2) continue;
      if (stage.Usage(heavy) < stage.Usage(light)) std::swap(light, heavy);
      double* const copies = &plan->copies[classes.first_move(k)];
      const double count = counts[classes.first_cell(k) + x];
      const double begin = std::exchange(end, end + copies[heavy]);
      copies[heavy] =
          std::clamp(std::floor(end) - std::floor(begin), 0.0, count);
      copies[light] = count - copies[heavy];
    }
  }
}

}  // namespace wcdp
