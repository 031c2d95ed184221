#include "solvers/finite/policies/whittle.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "Eigen/LU"
#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/average/components.h"
#include "solvers/finite/policies/bandit.h"

namespace wcdp {
namespace {

constexpr double kNeverActive = -std::numeric_limits<double>::infinity();
constexpr double kMostStates = 5000;
constexpr double kMostCubedStatesASecond = 2e9;
constexpr double kTieTolerance = 1e-9;

// Under the current policy, acting rather than resting in state x gains
// reward[x] - price * usage[x]. With D = discount (P_active - P_passive),
// `influence` is D (I - discount P_policy)^-1, which changes by rank one when a
// state turns active (Sherman and Morrison). Under average reward the gain
// takes the place of state 0's value, which needs one recurrent class.
struct Advantage {
  Advantage(const Stage& stage, const std::vector<BanditActions>& pairs,
            double discount) {
    const int size = static_cast<int>(pairs.size());
    // Both transposed, so that one solve gives the influence.
    Eigen::MatrixXd resting = Eigen::MatrixXd::Identity(size, size);
    Eigen::MatrixXd difference = Eigen::MatrixXd::Zero(size, size);
    const auto add_row = [&](Eigen::MatrixXd& matrix, int x, int action,
                             double factor) {
      for (int k = stage.first_next[action]; k < stage.first_next[action + 1];
           ++k) {
        matrix(stage.next_state[k], x) += factor * stage.probability[k];
      }
    };
    Eigen::VectorXd passive_reward(size);
    reward = usage = Eigen::VectorXd::Zero(size);
    for (int x = 0; x < size; ++x) {
      const auto [passive, active] = pairs[x];
      add_row(resting, x, passive, -discount);
      passive_reward[x] = stage.reward[passive];
      if (active < 0) continue;
      add_row(difference, x, active, discount);
      add_row(difference, x, passive, -discount);
      reward[x] = stage.reward[active] - stage.reward[passive];
      usage[x] = stage.usage[active];
    }
    if (discount == 1) {
      resting.row(0).setOnes();
      difference.row(0).setZero();
    }
    influence = resting.partialPivLu().solve(difference);
    influence.transposeInPlace();
    reward += influence * passive_reward;
  }

  void Activate(int x) {
    const Eigen::VectorXd column = influence.col(x) / (1 - influence(x, x));
    const Eigen::RowVectorXd row = influence.row(x);
    reward += column * reward[x];
    usage += column * usage[x];
    influence.noalias() += column * row;
  }

  Eigen::MatrixXd influence;
  Eigen::VectorXd reward;
  Eigen::VectorXd usage;
};

absl::Status CheckOneClass(const Model& model, int project,
                           absl::Span<const int> actions) {
  if (model.criterion() != Criterion::kAverage ||
      !absl::c_linear_search(
          RecurrentClasses(model.projects()[project].stages[0], actions), 1))
    return absl::OkStatus();
  return absl::FailedPreconditionError(absl::StrCat(
      "under average reward, Whittle indices need one recurrent class at every "
      "price, and project ",
      project, " has several; use greedy_policy, or a discount near 1"));
}

// Roughly, for how many periods a state matters.
double ValuePeriods(const Model& model) {
  return model.criterion() == Criterion::kAverage ? 1e3
                                                  : model.EffectivePeriods();
}

}  // namespace

absl::StatusOr<WhittleIndices> ComputeWhittleIndices(const Model& model,
                                                     int project) {
  if (model.horizon())
    return absl::FailedPreconditionError(
        "Whittle indices need an infinite horizon");
  WCDP_ASSIGN_OR_RETURN(const std::vector<BanditActions> pairs,
                        BanditActionsOf(model, project, 0));
  WCDP_RETURN_IF_ERROR(CheckSize(pairs.size(), kMostStates,
                                 "states in one project", "greedy_policy"));
  // The first factorisation cannot be stopped.
  if (std::pow(pairs.size(), 3) >
      kMostCubedStatesASecond * std::max(1.0, SecondsLeft()))
    return absl::DeadlineExceededError(
        "the indices would not be ready within the time limit "
        "(time_limit_seconds)");
  std::vector<int> actions(pairs.size());
  for (int x = 0; x < pairs.size(); ++x) actions[x] = pairs[x].passive;
  WCDP_RETURN_IF_ERROR(CheckOneClass(model, project, actions));
  Advantage advantage(model.projects()[project].stages[0], pairs,
                      model.discount());
  const double tiny_usage = kTieTolerance * model.constraints()[0].scale;
  const double tiny_reward =
      kTieTolerance * model.reward_scale() * ValuePeriods(model);
  std::vector<double> index(pairs.size(), kNeverActive);
  while (true) {
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    int next = -1;
    double price = kNeverActive;
    for (int x = 0; x < pairs.size(); ++x) {
      if (index[x] == kNeverActive && advantage.usage[x] > tiny_usage &&
          advantage.reward[x] / advantage.usage[x] > price) {
        next = x;
        price = advantage.reward[x] / advantage.usage[x];
      }
    }
    // An active state whose advantage falls with the price turns passive again,
    // if it reaches 0 before the next state turns active.
    for (int x = 0; x < pairs.size(); ++x) {
      if (index[x] != kNeverActive && advantage.usage[x] < -tiny_usage &&
          advantage.reward[x] - price * advantage.usage[x] <
              -tiny_reward - kTieTolerance * std::abs(advantage.reward[x])) {
        return WhittleIndices{.indexable = false};
      }
    }
    if (next < 0) return WhittleIndices{.index = index};
    index[next] = price;
    actions[next] = pairs[next].active;
    WCDP_RETURN_IF_ERROR(CheckOneClass(model, project, actions));
    advantage.Activate(next);
  }
}

absl::StatusOr<ActionTables> WhittleScores(const Model& model) {
  ActionTables scores;
  for (const Project& project : model.projects())
    scores.Add(1, project.num_actions());
  // Low enough to rank last, and finite, since a floor may force the action.
  const double last = 1e3 *
                      std::min(model.least_reward(), -model.reward_scale()) *
                      model.num_copies() * ValuePeriods(model);
  WCDP_RETURN_IF_ERROR(
      TryParallelFor(model.num_projects(), [&](int n) -> absl::Status {
        const Project& project = model.projects()[n];
        WCDP_ASSIGN_OR_RETURN(const WhittleIndices whittle,
                              ComputeWhittleIndices(model, n));
        if (!whittle.indexable) {
          return absl::FailedPreconditionError(absl::StrCat(
              "project ", project.name.empty() ? absl::StrCat(n) : project.name,
              " is not indexable; use greedy_policy"));
        }
        const absl::Span<double> score = scores.Row(n, 0);
        for (int x = 0; x < project.num_states(); ++x) {
          for (int a = project.first_action[x]; a < project.first_action[x + 1];
               ++a) {
            const double usage = project.stages[0].usage[a];
            if (usage > 0) score[a] = std::max(last, whittle.index[x] * usage);
          }
        }
        return absl::OkStatus();
      }));
  return scores;
}

}  // namespace wcdp
