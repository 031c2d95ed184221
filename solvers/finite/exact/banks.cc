#include "solvers/finite/exact/banks.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "models/finite/project_builder.h"
#include "solvers/common/limits.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/core/running_usage.h"
#include "solvers/finite/knapsack/knapsack.h"

namespace wcdp {
namespace {

constexpr char kWithoutBanks[] = "lagrangian or information_practical";
// Over all nodes.
constexpr double kMostBankActions = 2e7;
// For one number of a list that is sorted.
constexpr double kListingWork = 50;
// Sums that differ by less than this share of the tolerance are the same sum in
// another order.
constexpr double kSameSum = 1e-3;

class Bank {
 public:
  Bank(const Model& model, int index, double work_limit)
      : model_(model),
        index_(index),
        constraint_(model.constraints()[index]),
        work_limit_(work_limit) {}

  const ByNode<std::vector<double>>& balances() const { return balances_; }

  absl::StatusOr<Project> Make() {
    size_t states = 1, actions = 1;
    std::vector<double> next = {0};
    for (const Node node : model_.Nodes(model_.num_stages())) {
      if (node.signal() == 0) {
        // A period that no policy can reach still needs a state.
        if (next.empty()) next = {0};
        KeepDistinct(&next);
        balances_.stages.push_back(std::exchange(next, {}));
      }
      const std::vector<double>& present = balances_.stages.back();
      WCDP_ASSIGN_OR_RETURN(totals_.emplace_back(),
                            ListTotals(node, present.back()));
      states = std::max(states, present.size());
      actions = std::max(actions, totals_.back().size());
      WCDP_RETURN_IF_ERROR(CheckSize(
          1.0 * states * actions * model_.num_stages(), kMostBankActions,
          "pairs of a balance and a total usage, or more", kWithoutBanks));
      for (const double& balance : present) {
        for (const double total : totals_.back()) {
          if (Affords(node, balance, total))
            next.push_back(Left(node, balance, total));
        }
      }
    }
    Project bank;
    for (int x = 1; x <= states; ++x)
      bank.first_action.push_back(x * static_cast<int>(actions));
    for (const Node node : model_.Nodes(model_.num_stages()))
      bank.stages.push_back(
          MakeStage(node, static_cast<int>(states), static_cast<int>(actions)));
    DropForbidden(&bank);
    return bank;
  }

 private:
  double Left(Node node, double balance, double total) const {
    return constraint_.budget(node) + balance - total;
  }
  bool Affords(Node node, double balance, double total) const {
    return Left(node, balance, total) >= -constraint_.tolerance;
  }

  // Also sorts them.
  void KeepDistinct(std::vector<double>* sums) const {
    CountWork(kListingWork * sums->size());
    absl::c_sort(*sums);
    sums->erase(std::unique(sums->begin(), sums->end(),
                            [&](double kept, double sum) {
                              return sum - kept <=
                                     kSameSum * constraint_.tolerance;
                            }),
                sums->end());
  }

  // What all copies may use together at a node, out of this balance.
  absl::StatusOr<std::vector<double>> ListTotals(Node node,
                                                 double balance) const {
    RunningUsage rest(model_, model_.num_copies(), {index_});
    for (int c = model_.num_copies() - 1; c >= 0; --c)
      rest.Allow(c, model_.copy(c).stage(node), 0,
                 model_.copy(c).num_actions());
    const std::vector<double> balances(model_.carried().size(), balance);
    std::vector<double> totals = {0}, usages, longer;
    for (int c = 0; c < model_.num_copies(); ++c) {
      usages.clear();
      for (int a = 0; a < model_.copy(c).num_actions(); ++a)
        usages.push_back(model_.copy(c).stage(node).Usage(a)[index_]);
      KeepDistinct(&usages);
      const double sums = 1.0 * totals.size() * usages.size();
      WCDP_RETURN_IF_ERROR(CheckOverdue());
      WCDP_RETURN_IF_ERROR(CheckSize(
          sums, kMostBankActions, "totals of usage, or more", kWithoutBanks));
      WCDP_RETURN_IF_ERROR(CheckWork(limits_.work() + kListingWork * sums,
                                     work_limit_, kWithoutBanks));
      for (const double total : totals) {
        for (const double usage : usages) {
          if (const double sum = total + usage;
              rest.CanFinish(node.Carrying(balances.data()), c + 1, &sum))
            longer.push_back(sum);
        }
      }
      KeepDistinct(&longer);
      totals = std::exchange(longer, {});
    }
    return totals;
  }

  Stage MakeStage(Node node, int states, int actions) const {
    const std::vector<double>& present = balances_[Node(node.period())];
    const std::vector<double>& next = balances_[Node(node.period() + 1)];
    const std::vector<double>& totals =
        totals_[node.RowOf(model_.num_stages())];
    Stage stage{.num_constraints = model_.num_constraints()};
    for (int x = 0; x < states; ++x) {
      const double balance = present[std::min<size_t>(x, present.size() - 1)];
      for (int k = 0; k < actions; ++k) {
        const bool affords =
            k < totals.size() && Affords(node, balance, totals[k]);
        // A state needs an action. With too little for any total, it pays out
        // all that it has, which matches none.
        const double paid = affords ? totals[k] : Left(node, balance, 0);
        stage.reward.push_back(affords || k == 0 ? 0 : -HUGE_VAL);
        // No project of the problem has such numbers, so a bank is a class of
        // its own.
        stage.listed.push_back(std::numeric_limits<int>::max() - k -
                               actions * constraint_.balance);
        stage.usage.resize(stage.usage.size() + stage.num_constraints);
        stage.usage[stage.usage.size() - stage.num_constraints + index_] =
            0 - paid;
        const auto above = std::upper_bound(next.begin(), next.end(),
                                            Left(node, balance, paid));
        stage.next_state.push_back(
            std::max(0, static_cast<int>(above - next.begin()) - 1));
        stage.probability.push_back(1);
        stage.first_next.push_back(static_cast<int>(stage.next_state.size()));
      }
    }
    return stage;
  }

  const Limits limits_;
  const Model& model_;
  const int index_;
  const Constraint& constraint_;
  const double work_limit_;
  // By period, and by row.
  ByNode<std::vector<double>> balances_;
  std::vector<std::vector<double>> totals_;
};

}  // namespace

ActionTable BankedModel::WithoutBanks(ActionTable table) const {
  for (std::vector<int>& actions : table.joint_actions)
    actions.resize(actions.size() - balances.size());
  table.balances = balances;
  return table;
}

absl::StatusOr<BankedModel> AddBanks(const Model& model, double work_limit) {
  Problem frame = model.Frame();
  std::vector<Project> projects = model.projects();
  std::vector<ByNode<std::vector<double>>> balances;
  for (const int l : model.carried()) {
    Bank bank(model, l, work_limit);
    WCDP_ASSIGN_OR_RETURN(projects.emplace_back(), bank.Make());
    balances.push_back(bank.balances());
    Problem::Constraint& constraint = *frame.mutable_constraints(l);
    constraint.Clear();
    constraint.set_name(model.constraints()[l].name);
    constraint.set_sense(Problem::Constraint::EXACTLY);
    constraint.set_budget(0);
  }
  absl::StatusOr<Model> banked = Model::CreateFrom(frame, std::move(projects));
  if (!banked.ok()) return CannotBeMet(model, "in every period by any policy");
  return BankedModel{*std::move(banked), std::move(balances)};
}

}  // namespace wcdp
