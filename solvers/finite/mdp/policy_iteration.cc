#include "solvers/finite/mdp/policy_iteration.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/algorithm/container.h"
#include "solvers/common/limits.h"
#include "solvers/finite/mdp/bellman.h"

namespace wcdp {

PolicyIteration::PolicyIteration(const Model& model)
    : model_(model),
      project_(model.projects()[0]),
      stage_(project_.stages[0]),
      feasible_(project_.num_actions(), true),
      policy_(project_.num_states(), -1),
      chain_(model, project_, policy_) {
  for (int a = 0; model.num_constraints() > 0 && a < feasible_.size(); ++a)
    feasible_[a] = model.Allows(kFirstNode, stage_.Usage(a));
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

void PolicyIteration::Evaluate(std::vector<double>* values) {
  std::vector<double> reward(policy_.size());
  for (int x = 0; x < reward.size(); ++x) {
    if (policy_[x] >= 0)
      reward[x] = Inflated(stage_.reward[policy_[x]], inflation_);
  }
  // A policy that is still changing needs only a rough value.
  chain_.Approach(reward, last_,
                  std::min(0.03, 0.3 * changed_ / project_.num_states()),
                  values);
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
