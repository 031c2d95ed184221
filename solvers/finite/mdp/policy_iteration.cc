#include "solvers/finite/mdp/policy_iteration.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "absl/algorithm/container.h"
#include "solvers/common/limits.h"
#include "solvers/finite/mdp/bellman.h"
#include "solvers/finite/mdp/markov_chain.h"
#include "solvers/finite/mdp/state_elimination.h"

namespace wcdp {
namespace {

// Several sums side by side let the processor overlap their additions.
double ExpectOverAll(const Stage& stage, int action,
                     const std::vector<double>& values) {
  constexpr int kSums = 16;
  const int size = static_cast<int>(values.size());
  const double* const row = &stage.probability[stage.first_next[action]];
  std::array<double, kSums> sums = {};
  int y = 0;
  for (; y + kSums <= size; y += kSums) {
    for (int i = 0; i < kSums; ++i) sums[i] += row[y + i] * values[y + i];
  }
  for (; y < size; ++y) sums[0] += row[y] * values[y];
  return absl::c_accumulate(sums, 0.0);
}

// Stage::Expect. A row that has every state needs no state numbers.
inline double ExpectQuickly(const Stage& stage, int action,
                            const std::vector<double>& values) {
  return stage.Arcs(action).size() < values.size()
             ? stage.Expect(action, values.data())
             : ExpectOverAll(stage, action, values);
}

}  // namespace

PolicyIteration::PolicyIteration(const Model& model)
    : model_(model),
      project_(model.projects()[0]),
      stage_(project_.stages[0]),
      feasible_(project_.num_actions(), true),
      policy_(project_.num_states(), -1) {
  for (int a = 0; model.num_constraints() > 0 && a < feasible_.size(); ++a)
    feasible_[a] = model.Allows(0, stage_.Usage(a));
}

std::vector<double> PolicyIteration::Improve(const std::vector<double>& next,
                                             double inflation) {
  if (last_.empty() || inflation != inflation_) {
    // With no future, an action is worth its reward.
    inflation_ = inflation;
    last_.assign(next.size(), 0);
    ceilings_.resize(feasible_.size());
    for (int a = 0; a < ceilings_.size(); ++a)
      ceilings_[a] =
          feasible_[a] ? Inflated(stage_.reward[a], inflation) : kDead;
  }
  // No action has gained more than the state that gained most, so one that lay
  // far behind need not be looked at. The last term covers rounding.
  double rise = -HUGE_VAL, largest = 0;
  for (int x = 0; x < next.size(); ++x) {
    if (next[x] == kDead) continue;
    rise = std::max(rise, next[x] - last_[x]);
    largest = std::max({largest, std::abs(next[x]), std::abs(last_[x])});
  }
  rise = model_.discount() * std::max(rise, -largest) + 1e-13 * largest;
  const bool no_future = absl::c_all_of(next, [](double v) { return v == 0; });
  last_ = next;

  double arcs = 0;
  const auto look_at = [&](int a) {
    if (no_future) return ceilings_[a];
    arcs += stage_.Arcs(a).size();
    const double mean = ExpectQuickly(stage_, a, next);
    return ceilings_[a] = mean == kDead
                              ? kDead
                              : Inflated(stage_.reward[a], inflation) +
                                    model_.discount() * mean;
  };
  std::vector<double> values(next.size());
  changed_ = 0;
  for (int x = 0; x < next.size(); ++x) {
    const int kept = policy_[x];
    int best = kept;
    double most = kept < 0 ? kDead : look_at(kept);
    const int end = project_.first_action[x + 1];
    for (int a = project_.first_action[x]; a < end; ++a) {
      if (a == kept || (ceilings_[a] += rise) <= most) continue;
      if (const double value = look_at(a); value > most) {
        best = a;
        most = value;
      }
    }
    values[x] = most;
    policy_[x] = most == kDead ? -1 : best;
    changed_ += policy_[x] != kept;
  }
  CountWork(2 * (arcs + project_.num_actions()));
  return values;
}

double PolicyIteration::PackRows() {
  packed_.first_next.resize(1);
  for (const int a : policy_)
    packed_.first_next.push_back(packed_.first_next.back() +
                                 (a < 0 ? 0 : stage_.Arcs(a).size()));
  packed_.next_state.resize(packed_.first_next.back());
  packed_.probability.resize(packed_.first_next.back());
  double onward = 0;
  for (int x = 0; x < policy_.size(); ++x) {
    if (policy_[x] < 0) continue;
    const int shift = stage_.first_next[policy_[x]] - packed_.first_next[x];
    for (int k = packed_.first_next[x]; k < packed_.first_next[x + 1]; ++k) {
      packed_.next_state[k] = stage_.next_state[k + shift];
      packed_.probability[k] = stage_.probability[k + shift];
      onward += (packed_.next_state[k] >= x) * packed_.probability[k];
    }
  }
  return onward / project_.num_states();
}

// What all states lack alike fades only with the discount, and IterateValues
// adds it in one go. So each step takes an offset off the rewards, to keep the
// mean value still. Short rows are updated in place, as Gauss and Seidel do,
// which halves the steps.
double PolicyIteration::Iterate(const std::vector<double>& reward,
                                std::vector<double>* values) {
  constexpr int kTrialSteps = 6;
  // Elimination takes about this many steps' time where it adds no arcs.
  constexpr double kAffordableSteps = 30;
  const int size = project_.num_states();
  const double discount = model_.discount();
  const bool in_place = RowLength(stage_) < 32;
  // A value that is updated in place passes a rise on within the same step.
  const double damping = in_place ? PackRows() : 1;
  const double step_work = 2 * size * RowLength(stage_);
  // A policy that is still changing needs only a rough value.
  const double cut = std::min(0.03, 0.3 * changed_ / size);
  std::vector<double> before;
  double offset = 0, aim = 0, earlier_span = 0;
  for (int x = 0; x < size; ++x) {
    if (policy_[x] >= 0) offset += discount * ((*values)[x] - last_[x]) / size;
  }
  for (int step = 0; !Interrupted(); ++step) {
    if (!in_place) before = *values;
    double* const own = values->data();
    double low = HUGE_VAL, high = -HUGE_VAL, largest = 0, rise = 0;
    for (int x = 0; x < size; ++x) {
      if (policy_[x] < 0) continue;
      const double value =
          reward[x] - offset +
          discount * (in_place ? packed_.Expect(x, own)
                               : ExpectQuickly(stage_, policy_[x], before));
      const double change = value - std::exchange(own[x], value);
      low = std::min(low, change);
      high = std::max(high, change);
      largest = std::max(largest, std::abs(value));
      rise += change;
    }
    offset += damping * rise / size;
    CountWork(step_work);
    const double span = std::max(high, 0.0) - std::min(low, 0.0);
    if (step == 0) aim = cut * span;
    const double enough =
        std::max({aim, 4e-15 * largest, 1e-12 * std::abs(offset)});
    if (span <= enough) break;
    if (step % kTrialSteps != 0) continue;
    if (const double shrunk = step > 0 ? span / earlier_span : 0;
        shrunk > 0.3) {
      const double steps =
          shrunk < 1 ? kTrialSteps * std::log(enough / span) / std::log(shrunk)
                     : HUGE_VAL;
      if (steps > kAffordableSteps)
        return step_work * std::min(steps, 30 / (1 - discount));
    }
    earlier_span = span;
  }
  return 0;
}

void PolicyIteration::Evaluate(std::vector<double>* values) {
  // No live state leads to a dead one, so what that does is of no account.
  std::vector<double> reward(policy_.size());
  for (int x = 0; x < reward.size(); ++x) {
    if (policy_[x] >= 0)
      reward[x] = Inflated(stage_.reward[policy_[x]], inflation_);
  }
  if (steps_work_ == 0 || fills_in_) steps_work_ = Iterate(reward, values);
  if (steps_work_ == 0) return;
  std::optional<std::vector<double>> solved;
  if (!fills_in_)
    solved = EliminateAll(stage_, policy_, model_.discount(), reward,
                          std::max(steps_work_ / 4, 1e3 * reward.size()));
  fills_in_ = !solved;
  if (fills_in_) {
    std::vector<int> actions = policy_;
    for (int x = 0; x < actions.size(); ++x)
      actions[x] = std::max(actions[x], project_.first_action[x]);
    solved = DiscountedValues(stage_, actions, model_.discount(), reward,
                              model_.reward_scale());
  }
  for (int x = 0; x < reward.size(); ++x) {
    if (policy_[x] >= 0) (*values)[x] = (*solved)[x];
  }
}

ActionTable PolicyIteration::Table() const {
  ActionTable table;
  std::vector<int>& choices = table.choices.stages.emplace_back();
  JointActionNumbers numbers(&table);
  std::vector<int> listed(1);
  for (const int a : policy_) {
    if (a >= 0) listed[0] = stage_.listed[a];
    choices.push_back(a < 0 ? ActionTable::kNone : numbers.Of(listed));
  }
  return table;
}

}  // namespace wcdp
