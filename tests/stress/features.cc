#include "tests/stress/features.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>
#include <vector>

#include "tests/stress/dice.h"
#include "tests/support/plain_problem.h"

namespace wcdp {
namespace {

class SignalAdder {
 public:
  SignalAdder(uint64_t seed, Problem* problem)
      : dice_(seed ^ 0x5151),
        problem_(*problem),
        average_(problem->criterion() == Problem::AVERAGE),
        signals_(average_ ? 2 : 2 + dice_.Below(2)),
        usages_vary_(dice_.OneIn(3)) {}

  void Add() {
    Problem::Signal& signal = *problem_.mutable_signal();
    for (int s = 0; s < signals_; ++s)
      DrawChances(signal.add_states()->mutable_next());
    if (dice_.OneIn(3)) {
      DrawChances(signal.mutable_initial_distribution());
    } else {
      signal.set_initial_state(dice_.Below(signals_));
    }
    for (Problem::Project& project : *problem_.mutable_projects()) {
      if (dice_.OneIn(5)) continue;
      for (Problem::State& state : *project.mutable_states()) {
        const Problem::State before = state;
        for (int a = 0; a < state.actions_size(); ++a) {
          Problem::Action& action = *state.mutable_actions(a);
          const bool nested = !action.by_period().empty();
          for (Problem::Period& period : *action.mutable_by_period())
            Vary(before, a, &period);
          if (!nested) Vary(before, a, &action);
        }
      }
    }
    for (Problem::Constraint& constraint : *problem_.mutable_constraints())
      VaryBudget(&constraint);
  }

 private:
  void DrawChances(google::protobuf::RepeatedField<double>* chances) {
    chances->Resize(signals_, 0);
    (*chances)[dice_.Below(signals_)] = 1;
    for (double& chance : *chances) {
      if (!dice_.OneIn(4))
        chance += dice_.OneIn(8) ? std::max(dice_.Tail(), average_ ? 1e-13 : 0)
                                 : dice_.Uniform();
    }
    const double sum = std::accumulate(chances->begin(), chances->end(), 0.0);
    for (double& chance : *chances) chance /= sum;
  }

  // It borrows from the state's other actions. The first keeps its usage, and
  // stays allowed.
  template <typename Entry>
  void Vary(const Problem::State& state, int a, Entry* entry) {
    for (int s = 0; s < signals_; ++s) {
      Problem::UnderSignal& change = *entry->add_by_signal();
      if (a > 0 && dice_.OneIn(20)) {
        change.set_reward(-HUGE_VAL);
      } else if (std::isfinite(entry->reward()) && !dice_.OneIn(4)) {
        change.set_reward(entry->reward() * dice_.Pick({0, 0.5, 1, 2, -1}));
      }
      const Problem::Action& other =
          state.actions(dice_.Below(state.actions_size()));
      if (dice_.OneIn(2)) {
        *change.mutable_next() = other.next();
        *change.mutable_next_states() = other.next_states();
        std::reverse(change.mutable_next()->begin(),
                     change.mutable_next()->end());
      }
      if (a > 0 && usages_vary_ && dice_.OneIn(2))
        *change.mutable_usage() = other.usage();
    }
  }

  void VaryBudget(Problem::Constraint* constraint) {
    if (constraint->sense() == Problem::Constraint::EXACTLY || dice_.OneIn(2))
      return;
    const bool by_period = !constraint->has_budget();
    for (int t = 0; t < (by_period ? problem_.horizon() : 1); ++t) {
      const double budget =
          by_period ? constraint->budget_by_period(t) : constraint->budget();
      for (int s = 0; s < signals_; ++s)
        (by_period ? constraint->mutable_budget_by_period_and_signal()
                   : constraint->mutable_budget_by_signal())
            ->Add(budget * dice_.Pick({0, 1, 1, 1, 2}));
    }
    constraint->clear_budget();
    constraint->clear_budget_by_period();
  }

  Dice dice_;
  Problem& problem_;
  const bool average_;
  const int signals_;
  const bool usages_vary_;
};

// The totals that all copies' usages can add up to, whatever the order.
int CountTotals(const Problem& problem, int constraint) {
  std::set<float> totals = {0};
  for (const Problem::Project& project : problem.projects()) {
    for (int i = 0; i < project.copies(); ++i) {
      for (const float total : std::exchange(totals, {})) {
        for (const Problem::State& state : project.states()) {
          for (const Problem::Action& action : state.actions())
            totals.insert(total + static_cast<float>(action.usage(constraint)));
        }
      }
    }
  }
  return static_cast<int>(totals.size());
}

void CutHorizon(int horizon, Problem* problem) {
  if (horizon >= problem->horizon()) return;
  const auto cut = [&](auto* list) {
    for (int size = list->size() / problem->horizon() * horizon;
         list->size() > size;)
      list->RemoveLast();
  };
  for (Problem::Constraint& constraint : *problem->mutable_constraints()) {
    cut(constraint.mutable_budget_by_period());
    cut(constraint.mutable_budget_by_period_and_signal());
  }
  for (Problem::Project& project : *problem->mutable_projects()) {
    for (Problem::State& state : *project.mutable_states()) {
      for (Problem::Action& action : *state.mutable_actions())
        cut(action.mutable_by_period());
    }
  }
  problem->set_horizon(horizon);
}

}  // namespace

Problem WithSignal(Problem problem, uint64_t seed) {
  SignalAdder(seed, &problem).Add();
  return problem;
}

Problem WithTerminalValues(Problem problem, uint64_t seed) {
  if (!problem.has_horizon()) return problem;
  Dice dice(seed ^ 0x7e7e);
  for (Problem::Project& project : *problem.mutable_projects()) {
    if (dice.OneIn(4)) continue;
    for (Problem::State& state : *project.mutable_states()) {
      const auto draw = [&] {
        return state.actions(0).reward() * dice.Pick({-3, -1, 0, 0.5, 1, 10});
      };
      if (dice.OneIn(2) || !problem.has_signal()) {
        state.set_terminal_reward(draw());
        continue;
      }
      for (int s = 0; s < problem.signal().states_size(); ++s)
        state.add_terminal_reward_by_signal(draw());
    }
  }
  return problem;
}

Problem WithCarryOver(Problem problem, uint64_t seed) {
  if (!problem.has_horizon()) return problem;
  Dice dice(seed ^ 0xca44);
  double totals = 1;
  std::vector<int> ceilings;
  for (int l = 0; l < problem.constraints_size(); ++l) {
    if (problem.constraints(l).sense() != Problem::Constraint::AT_MOST)
      continue;
    ceilings.push_back(l);
    totals *= CountTotals(problem, l);
  }
  CutHorizon(totals <= 8 ? 5 : totals <= 30 ? 3 : 2, &problem);
  for (const int l : ceilings) {
    Problem::Constraint& constraint = *problem.mutable_constraints(l);
    if (constraint.has_budget() && dice.OneIn(2)) {
      constraint.set_total_budget(constraint.budget() *
                                  (1 + dice.Below(problem.horizon())));
      constraint.clear_budget();
    } else {
      constraint.set_carry_over(true);
    }
  }
  return problem;
}

Problem WithFeatures(Problem problem, uint64_t seed) {
  Dice dice(seed ^ 0xfea7);
  // Few awkward problems have a horizon, which two of the features need.
  if (!problem.has_horizon() && problem.criterion() != Problem::AVERAGE &&
      dice.OneIn(3))
    problem.set_horizon(2 + dice.Below(4));
  const bool signal = problem.has_horizon() ? dice.OneIn(2) : !dice.OneIn(6);
  if (signal) problem = WithSignal(std::move(problem), seed);
  if (dice.OneIn(2)) problem = WithTerminalValues(std::move(problem), seed);
  if (!dice.OneIn(3)) problem = WithCarryOver(std::move(problem), seed);
  return dice.OneIn(3) ? InCosts(std::move(problem)) : problem;
}

}  // namespace wcdp
