#include "solvers/finite/exact.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <utility>

#include "models/common/status_macros.h"
#include "solvers/common/parallel.h"
#include "solvers/common/size_check.h"
#include "solvers/finite/knapsack/knapsack.h"

namespace wcdp {
namespace {

constexpr double kDead = -std::numeric_limits<double>::infinity();
constexpr double kValueTolerance = 1e-9;
constexpr double kMostJointStates = 5e6;
constexpr double kMostStoredValues = 1.2e8;
// The walks recurse once for each unit.
constexpr double kMostJointUnits = 2000;
constexpr char kInstead[] = "lagrangian or information_practical";

// Actions of one usage, at most one for each state.
struct Slot {
  std::vector<int> states;
  std::vector<int> actions;
};

std::vector<Slot> MakeSlots(const Project& project, int period) {
  std::map<std::vector<double>, std::vector<Slot>> by_usage;
  for (int x = 0; x < project.num_states(); ++x) {
    for (int a = project.first_action[x]; a < project.first_action[x + 1];
         ++a) {
      const auto usage = project.stage(period).Usage(a);
      std::vector<Slot>& slots = by_usage[{usage.begin(), usage.end()}];
      auto slot = std::find_if(slots.begin(), slots.end(), [x](const Slot& s) {
        return s.states.back() != x;
      });
      if (slot == slots.end()) slot = slots.emplace(slot);
      slot->states.push_back(x);
      slot->actions.push_back(a);
    }
  }
  std::vector<Slot> all;
  for (const auto& [usage, slots] : by_usage)
    all.insert(all.end(), slots.begin(), slots.end());
  return all;
}

// The Bellman operator. It picks a slot for each unit in turn, and applies that
// slot's rows and rewards along the unit's axis of the value tensor; joint
// actions that begin alike share that work.
class BellmanOperator {
 public:
  explicit BellmanOperator(const Model& model)
      : model_(model),
        space_(model, Group::Whole(model)),
        tensors_(model.num_units() + 1),
        chosen_(model.num_units()) {}

  const JointSpace& space() const { return space_; }

  std::vector<double> Apply(int period, const std::vector<double>& next) {
    period_ = period;
    space_.SetPeriod(period);
    if (slots_.empty() || model_.num_stages() > 1) {
      slots_.clear();
      for (const Project& project : model_.projects())
        slots_.push_back(MakeSlots(project, period));
    }
    tensors_[0] = next;
    for (double& value : tensors_[0])
      value = value == kDead ? kDead : value * model_.discount();
    best_.assign(next.size(), kDead);
    Descend(0, 1);
    return std::move(best_);
  }

 private:
  // `outer` is the product of the sizes of the slots chosen so far.
  void Descend(int u, int outer) {
    if (u == space_.num_units()) {
      const double* value = tensors_[u].data();
      return Keep(0, 0, &value);
    }
    const Stage& stage = model_.unit(u).stage(period_);
    for (const Slot& slot : slots_[model_.project_of(u)]) {
      if (!space_.Use(u, stage.Usage(slot.actions[0]))) continue;
      chosen_[u] = &slot;
      Contract(u, outer, stage, slot);
      Descend(u + 1, outer * static_cast<int>(slot.states.size()));
    }
  }

  void Contract(int u, int outer, const Stage& stage, const Slot& slot) {
    constexpr int kValuesPerTask = 1 << 15;
    const int inner = space_.stride(u);
    const int width = static_cast<int>(slot.actions.size());
    const int states = model_.unit(u).num_states();
    const int rows = outer * width;
    tensors_[u + 1].resize(
        std::max<size_t>(tensors_[u + 1].size(), rows * inner));
    const int rows_per_task = std::max(1, kValuesPerTask / inner);
    ParallelFor((rows + rows_per_task - 1) / rows_per_task, [&](int task) {
      for (int row = task * rows_per_task;
           row < std::min(rows, (task + 1) * rows_per_task); ++row) {
        const int a = slot.actions[row % width];
        const double* const block = &tensors_[u][row / width * states * inner];
        double* const out = &tensors_[u + 1][row * inner];
        if (inner == 1) {
          *out = stage.reward[a] + stage.Expect(a, block);
          continue;
        }
        std::fill_n(out, inner, stage.reward[a]);
        for (int k = stage.first_next[a]; k < stage.first_next[a + 1]; ++k) {
          const double* const in = block + stage.next_state[k] * inner;
          const double probability = stage.probability[k];
          for (int i = 0; i < inner; ++i) out[i] += probability * in[i];
        }
      }
    });
  }

  // Takes the maximum with the last tensor, which covers the chosen slots.
  void Keep(int u, int joint_state, const double** value) {
    const bool last = u + 1 == space_.num_units();
    for (const int x : chosen_[u]->states) {
      if (last) {
        best_[joint_state + x] = std::max(best_[joint_state + x], *(*value)++);
      } else {
        Keep(u + 1, joint_state + x * space_.stride(u), value);
      }
    }
  }

  const Model& model_;
  JointSpace space_;
  int period_ = 0;
  std::vector<std::vector<Slot>> slots_;
  std::vector<std::vector<double>> tensors_;
  std::vector<const Slot*> chosen_;
  std::vector<double> best_;
};

std::vector<double> IterateValues(const Model& model,
                                  BellmanOperator& bellman) {
  const double future = model.discount() / (1 - model.discount());
  std::vector<double> values(bellman.space().size());
  while (true) {
    std::vector<double> next = bellman.Apply(0, values);
    double low = -kDead;
    double high = kDead;
    double largest = 0;
    bool more_dead = false;
    for (int x = 0; x < values.size(); ++x) {
      if (next[x] == kDead) {
        more_dead = more_dead || values[x] != kDead;
        continue;
      }
      low = std::min(low, next[x] - values[x]);
      high = std::max(high, next[x] - values[x]);
      largest = std::max(largest, std::abs(next[x]));
    }
    values = std::move(next);
    if (high == kDead) return values;
    const double rounding = 4 * (model.num_units() + 2) * largest *
                            std::numeric_limits<double>::epsilon();
    if (!more_dead && ((high - low) * future <= 2 * kValueTolerance ||
                       high - low <= rounding)) {
      for (double& value : values) value += future * (low + high) / 2;
      return values;
    }
  }
}

absl::Status CheckSweepsFit(const Model& model, const Settings& settings,
                            bool keep_all_periods) {
  const Group whole = Group::Whole(model);
  WCDP_RETURN_IF_ERROR(CheckJointStates(model, whole, kInstead));
  const double tensors = model.num_units() + 3 +
                         (keep_all_periods ? model.horizon().value_or(0) : 0);
  WCDP_RETURN_IF_ERROR(CheckSize(CountJointStates(model, whole) * tensors,
                                 kMostStoredValues, "stored values", kInstead));
  const Stage& last = model.projects().back().stages[0];
  const double row_length =
      static_cast<double>(last.next_state.size()) / last.reward.size();
  const double sweeps = model.horizon() ? *model.horizon()
                                        : 1 + std::log(kValueTolerance) /
                                                  std::log(model.discount());
  return CheckWork(
      CountJointActions(model, whole) * (5 + 3 * row_length) * sweeps, settings,
      kInstead);
}

double Expect(const JointSpace& space, int period,
              absl::Span<const int> actions, int u, const double* values) {
  if (u == space.num_units()) return *values;
  const Stage& stage = space.project(u).stage(period);
  double sum = 0;
  for (int k = stage.first_next[actions[u]];
       k < stage.first_next[actions[u] + 1]; ++k) {
    sum += stage.probability[k] *
           Expect(space, period, actions, u + 1,
                  values + stage.next_state[k] * space.stride(u));
  }
  return sum;
}

}  // namespace

double ExactValue::Residual(const Model& model, const JointSpace& space,
                            int period, int joint_state,
                            absl::Span<const int> actions) const {
  const double next =
      Expect(space, period, actions, 0, values[period + 1].data());
  if (next == kDead) return kDead;
  double residual = model.discount() * next - values[period][joint_state];
  for (int u = 0; u < actions.size(); ++u)
    residual += model.unit(u).stage(period).reward[actions[u]];
  return residual;
}

absl::Status CheckJointStates(const Model& model, const Group& group,
                              absl::string_view instead) {
  const double states = CountJointStates(model, group);
  if (std::isinf(states)) {
    return absl::ResourceExhaustedError(
        absl::StrCat("too large: over 1e+308 joint states, and the limit is ",
                     kMostJointStates, "; use ", instead));
  }
  WCDP_RETURN_IF_ERROR(
      CheckSize(states, kMostJointStates, "joint states", instead));
  return CheckSize(group.units.size(), kMostJointUnits,
                   "projects taken together", instead);
}

absl::StatusOr<ExactValue> SolveExactly(const Model& model,
                                        const Settings& settings,
                                        bool keep_all_periods) {
  WCDP_RETURN_IF_ERROR(CheckSweepsFit(model, settings, keep_all_periods));
  BellmanOperator bellman(model);
  ExactValue exact;
  auto& stages = exact.values.stages;
  if (model.horizon()) {
    stages.emplace_back(bellman.space().size());
    for (int t = *model.horizon() - 1; t >= 0; --t) {
      stages.push_back(bellman.Apply(t, stages.back()));
      if (!keep_all_periods) stages.erase(stages.begin());
    }
    std::reverse(stages.begin(), stages.end());
  } else {
    stages.push_back(IterateValues(model, bellman));
  }
  exact.start_value = stages[0][bellman.space().initial_state()];
  if (exact.start_value == kDead)
    return CannotBeMet(model, "in every period by any policy");
  return exact;
}

}  // namespace wcdp
