#include "solvers/finite/policies/indices/whittle.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "absl/algorithm/container.h"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"
#include "solvers/common/parallel.h"
#include "solvers/common/size_check.h"
#include "solvers/common/updated_matrix.h"
#include "solvers/finite/core/bandit.h"
#include "solvers/finite/mdp/average/components.h"
#include "solvers/finite/policies/indices/gittins.h"
#include "solvers/finite/policies/indices/whittle_limit.h"

namespace wcdp {
namespace {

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
      for (const Stage::Arc arc : stage.Arcs(action))
        influence_.at(row, places_[arc.state]) += factor * arc.probability;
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

// A state that is in the only recurrent class of these actions, or -1 if they
// have several.
int RecurrentState(const Stage& stage, absl::Span<const int> actions) {
  // A state that every row reaches is in every recurrent class.
  if (absl::c_all_of(actions, [&](int a) {
        return stage.next_state[stage.first_next[a]] == 0;
      }))
    return 0;
  const std::vector<int> classes = RecurrentClasses(stage, actions);
  if (absl::c_linear_search(classes, 1)) return -1;
  return static_cast<int>(absl::c_find(classes, 0) - classes.begin());
}

// Under average reward, Aborted unless the gain and the bias decide every
// index. They do not where a price leaves several recurrent classes, or where
// acting only brings a later action forward, and so uses nothing.
absl::StatusOr<WhittleIndices> Sweep(const Model& model, const Stage& stage,
                                     absl::Span<const BanditActions> pairs,
                                     const SweepTolerances& tiny) {
  const bool average = model.criterion() == Criterion::kAverage;
  absl::Status undecided = absl::AbortedError("");
  std::vector<int> actions(pairs.size());
  for (int x = 0; x < pairs.size(); ++x) actions[x] = pairs[x].passive;
  const int recurrent = average ? RecurrentState(stage, actions) : -1;
  if (average && recurrent < 0) return undecided;
  Advantage advantage(static_cast<int>(pairs.size()));
  WCDP_RETURN_IF_ERROR(
      advantage.Start(stage, pairs, model.discount(), recurrent));
  const auto check_usage = [&] {
    for (int x = 0; average && x < pairs.size(); ++x) {
      if (pairs[x].active >= 0 &&
          std::abs(advantage.usage[x]) <= 100 * tiny.usage)
        return undecided;
    }
    return absl::OkStatus();
  };
  WCDP_RETURN_IF_ERROR(check_usage());
  return SweepPrice(advantage.reward, advantage.usage, tiny, [&](int x) {
    actions[x] = pairs[x].active;
    if (average && RecurrentState(stage, actions) < 0) return undecided;
    advantage.Activate(x);
    return check_usage();
  });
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
  if (model.has_signal())
    return absl::FailedPreconditionError(
        "Whittle indices do not take a signal");
  if (model.horizon())
    return absl::FailedPreconditionError(
        "Whittle indices need an infinite horizon");
  WCDP_ASSIGN_OR_RETURN(const std::vector<BanditActions> pairs,
                        BanditActionsOf(model, project, kFirstNode));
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
  const double usage_scale = model.constraints()[0].scale;
  const SweepTolerances tiny{
      .usage = kTieTolerance * usage_scale,
      .reward = kTieTolerance * model.reward_scale() * ValuePeriods(model)};
  absl::StatusOr<WhittleIndices> indices = Sweep(model, stage, pairs, tiny);
  if (!absl::IsAborted(indices.status())) return indices;
  return LimitOfWhittleIndices(stage, pairs, tiny,
                               model.reward_scale() / usage_scale);
}

double WhittleWork(const Model& model) {
  double work = 0;
  for (const Project& project : model.projects())
    work += 3 * std::pow(project.num_states(), 3);
  return work;
}

absl::StatusOr<ActionTables> WhittleScores(const Model& model) {
  ActionTables scores;
  for (const Project& project : model.projects())
    scores.Add(1, project.num_actions());
  // Low enough to rank last, and finite, since a floor may force the action.
  const double last = 1e3 *
                      std::min(model.least_reward(), -model.reward_scale()) *
                      model.num_copies() * ValuePeriods(model);
  const double first =
      std::max(-last, 1e3 * model.greatest_reward() * ValuePeriods(model));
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
        const absl::Span<double> score = scores.Row(n, kFirstNode);
        for (int x = 0; x < project.num_states(); ++x) {
          for (const int a : project.Actions(x)) {
            const double usage = project.stages[0].usage[a];
            if (usage <= 0) continue;
            score[a] = whittle.index[x] == HUGE_VAL
                           ? first
                           : std::max(last, whittle.index[x] * usage);
          }
        }
        return absl::OkStatus();
      }));
  return scores;
}

}  // namespace wcdp
