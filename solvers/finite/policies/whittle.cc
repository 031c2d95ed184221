#include "solvers/finite/policies/whittle.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/common/size_check.h"
#include "solvers/common/updated_matrix.h"
#include "solvers/finite/average/components.h"
#include "solvers/finite/policies/bandit.h"
#include "solvers/finite/policies/gittins.h"

namespace wcdp {
namespace {

constexpr double kNeverActive = -std::numeric_limits<double>::infinity();
constexpr double kMostStates = 5000;
constexpr int kMostSmallStates = 32;
constexpr double kMostSparseWork = 1e11;
constexpr int kStepsBetweenChecks = 16;
constexpr double kTieTolerance = 1e-9;

// Under the current policy, acting rather than resting in state x gains
// reward[x] - price * usage[x]. With D = discount (P_active - P_passive), the
// *influence* is D (I - discount P_policy)^-1, which changes by rank one when a
// state turns active (Sherman and Morrison). Under average reward the gain
// takes the place of one recurrent state's value, which needs one such class.
class Advantage {
 public:
  explicit Advantage(int size)
      : reward(size), usage(size), influence_(2 * size, size), places_(size) {}

  // With every state at rest. `recurrent` is -1 under a discount.
  absl::Status Start(const Stage& stage, absl::Span<const BanditActions> pairs,
                     double discount, int recurrent) {
    const int size = static_cast<int>(pairs.size());
    absl::c_iota(places_, 0);
    if (recurrent > 0) std::swap(places_[0], places_[recurrent]);
    states_ = places_;
    const auto add_row = [&](int row, int action, double factor) {
      for (int k = stage.first_next[action]; k < stage.first_next[action + 1];
           ++k)
        influence_.at(row, places_[stage.next_state[k]]) +=
            factor * stage.probability[k];
    };
    std::vector<double> passive_reward(size);
    for (int x = 0; x < size; ++x) {
      const auto [passive, active] = pairs[x];
      add_row(size + places_[x], passive, discount);
      passive_reward[places_[x]] = stage.reward[passive];
      if (active >= 0) {
        add_row(x, active, discount);
        add_row(x, passive, -discount);
        reward[x] = stage.reward[active] - stage.reward[passive];
        usage[x] = stage.usage[active];
      }
      if (recurrent < 0) continue;
      influence_.at(x, 0) = 0;
      influence_.at(size + places_[x], 0) = x == recurrent ? 0 : -1;
    }
    // The rows below D are those of resting. From a policy that stops in every
    // state, each comes in by a change of rank one too. The recurrent state is
    // last, and so no divisor can be 0.
    for (int place = size - 1; place >= 0; --place) {
      if (place % kStepsBetweenChecks == kStepsBetweenChecks - 1)
        WCDP_RETURN_IF_ERROR(CheckOverdue());
      influence_.Pivot(size + place, place);
      influence_.DropLastRow();
    }
    influence_.AddTimes(passive_reward.data(), reward.data());
    return absl::OkStatus();
  }

  void Activate(int x) {
    const int place = places_[x];
    const double* const column = influence_.Pivot(x, place);
    const double own_reward = reward[x], own_usage = usage[x];
    for (int y = 0; y < reward.size(); ++y) {
      reward[y] += column[y] * own_reward;
      usage[y] += column[y] * own_usage;
    }
    // No state turns active twice.
    influence_.DropColumn(place);
    states_[place] = states_[influence_.columns()];
    places_[states_[place]] = place;
  }

  std::vector<double> reward, usage;

 private:
  UpdatedMatrix influence_;
  // Each state's column, and each column's state.
  std::vector<int> places_, states_;
};

// A recurrent state under these actions; -1 under a discount.
absl::StatusOr<int> CheckOneClass(const Model& model, int project,
                                  absl::Span<const int> actions) {
  if (model.criterion() != Criterion::kAverage) return -1;
  const Stage& stage = model.projects()[project].stages[0];
  // A state that every row reaches is in every recurrent class.
  if (absl::c_all_of(actions, [&](int a) {
        return stage.next_state[stage.first_next[a]] == 0;
      }))
    return 0;
  const std::vector<int> classes = RecurrentClasses(stage, actions);
  if (!absl::c_linear_search(classes, 1))
    return static_cast<int>(absl::c_find(classes, 0) - classes.begin());
  return absl::FailedPreconditionError(absl::StrCat(
      "under average reward, Whittle indices need one recurrent class at every "
      "price, and project ",
      project, " has several; use greedy_policy, or a discount near 1"));
}

double DenseWork(double states) { return 0.1 * states * states * states; }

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
  const Stage& stage = model.projects()[project].stages[0];
  if (model.discount() < 1 && pairs.size() > kMostSmallStates &&
      IsRested(stage, pairs)) {
    WCDP_ASSIGN_OR_RETURN(
        std::optional<std::vector<double>> gittins,
        GittinsIndices(stage, pairs, model.discount(),
                       std::min(kMostSparseWork, DenseWork(pairs.size()))));
    if (gittins) return WhittleIndices{.index = *std::move(gittins)};
  }
  WCDP_RETURN_IF_ERROR(CheckSize(pairs.size(), kMostStates,
                                 "states in one project", "greedy_policy"));
  std::vector<int> actions(pairs.size());
  for (int x = 0; x < pairs.size(); ++x) actions[x] = pairs[x].passive;
  WCDP_ASSIGN_OR_RETURN(const int recurrent,
                        CheckOneClass(model, project, actions));
  Advantage advantage(static_cast<int>(pairs.size()));
  WCDP_RETURN_IF_ERROR(
      advantage.Start(stage, pairs, model.discount(), recurrent));
  const double tiny_usage = kTieTolerance * model.constraints()[0].scale;
  const double tiny_reward =
      kTieTolerance * model.reward_scale() * ValuePeriods(model);
  std::vector<double> index(pairs.size(), kNeverActive);
  for (int step = 0;; ++step) {
    if (step % kStepsBetweenChecks == 0) WCDP_RETURN_IF_ERROR(CheckOverdue());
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
    if (next < 0) return WhittleIndices{.index = std::move(index)};
    index[next] = price;
    actions[next] = pairs[next].active;
    WCDP_RETURN_IF_ERROR(CheckOneClass(model, project, actions).status());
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
