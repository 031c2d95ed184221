#include "solvers/finite/mdp/policy_iteration.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "absl/algorithm/container.h"
#include "models/common/huge_pages.h"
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

inline double PolicyIteration::ValueOf(int action, double mean) const {
  return mean == kDead ? kDead
                       : Inflated(stage_.reward[action], inflation_) +
                             model_.discount() * mean;
}

std::vector<double> PolicyIteration::Improve(const std::vector<double>& next,
                                             double inflation) {
  const bool afresh = last_.empty() || inflation != inflation_;
  const bool no_future =
      afresh && absl::c_all_of(next, [](double v) { return v == 0; });
  if (afresh) {
    // With no future, an action is worth its reward.
    inflation_ = inflation;
    last_.assign(next.size(), 0);
    ReserveLarge(feasible_.size(), &ceilings_);
    ceilings_.resize(feasible_.size());
    rivals_.assign(next.size(), {});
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
  last_ = next;

  // States go in batches, step by step, so that no loop has a branch that the
  // processor cannot foresee, and its reads from memory overlap.
  constexpr int kBatch = 128;
  std::vector<double> values(next.size());
  std::vector<int> doubted, candidates, ends;
  changed_ = 0;
  double work = project_.num_states() * (4 + 2 * RowLength(stage_));
  for (int first = 0, size = project_.num_states(); first < size;
       first += kBatch) {
    const int end = std::min(size, first + kBatch);
    doubted.resize(end - first);
    int count = 0;
    for (int x = first; x < end; ++x) {
      values[x] =
          policy_[x] < 0 ? kDead : ValueOf(policy_[x], chain_.Expect(x, next));
      doubted[count] = x;
      count += (rivals_[x].ceiling + (rivals_[x].rise += rise) > values[x]) |
               ((values[x] == kDead) & (policy_[x] >= 0));
    }
    doubted.resize(count);
    work += ListCandidates(doubted, values, &candidates, &ends);
    int64_t arcs = 0;
    for (int i = 0, listed = no_future ? 0 : ends.back(); i < listed; ++i) {
      const int a = candidates[i];
      arcs += stage_.Arcs(a).size();
      ceilings_[a] = ValueOf(a, ExpectQuickly(stage_, a, next));
    }
    work += 2.0 * arcs;
    for (int i = 0; i < count; ++i)
      Choose(doubted[i],
             absl::MakeSpan(candidates.data() + ends[i],
                            candidates.data() + ends[i + 1]),
             &values[doubted[i]]);
  }
  CountWork(work);
  return values;
}

double PolicyIteration::ListCandidates(absl::Span<const int> states,
                                       const std::vector<double>& values,
                                       std::vector<int>* candidates,
                                       std::vector<int>* ends) {
  size_t actions = 0;
  for (const int x : states) actions += project_.Actions(x).size();
  if (candidates->size() < actions) candidates->resize(actions);
  ends->assign(states.size() + 1, 0);
  double* const ceilings = ceilings_.data();
  int* const listed = candidates->data();
  int count = 0;
  for (int i = 0; const int x : states) {
    const double own = values[x], rise = std::exchange(rivals_[x].rise, 0);
    if (policy_[x] >= 0) ceilings[policy_[x]] = kDead;
    for (int a = project_.first_action[x], end = project_.first_action[x + 1];
         a < end; ++a) {
      listed[count] = a;
      count += (ceilings[a] += rise) > own;
    }
    (*ends)[++i] = count;
  }
  return 2.0 * actions;
}

inline void PolicyIteration::Choose(int state, absl::Span<const int> candidates,
                                    double* value) {
  const int kept = policy_[state];
  int best = kept;
  double most = *value;
  for (const int a : candidates) {
    best = ceilings_[a] > most ? a : best;
    most = std::max(most, ceilings_[a]);
  }
  // While several actions are close, the state will be looked at again anyway.
  double second = HUGE_VAL;
  if (best == kept && candidates.size() <= 3)
    second =
        *std::max_element(ceilings_.begin() + project_.first_action[state],
                          ceilings_.begin() + project_.first_action[state + 1]);
  rivals_[state].ceiling = second;
  if (kept >= 0) ceilings_[kept] = *value;
  *value = most;
  policy_[state] = most == kDead ? -1 : best;
  changed_ += policy_[state] != kept;
}

void PolicyIteration::Evaluate(std::vector<double>* values) {
  std::vector<double> reward(policy_.size());
  for (int x = 0; x < reward.size(); ++x) {
    if (policy_[x] >= 0)
      reward[x] = Inflated(stage_.reward[policy_[x]], inflation_);
  }
  // A policy that is still changing needs only a rough value.
  chain_.Approach(reward, last_,
                  std::min(0.1, 3.0 * changed_ / project_.num_states()),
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
