#include "tests/support/plain_problem.h"

namespace wcdp {
namespace {

// Calls `visit` for each action and each of its changes.
template <typename Visit>
void ForEachEntry(Problem::State* state, Visit visit) {
  const auto with_signals = [&](auto& entry) {
    visit(entry);
    for (Problem::UnderSignal& change : *entry.mutable_by_signal())
      visit(change);
  };
  for (Problem::Action& action : *state->mutable_actions()) {
    with_signals(action);
    for (Problem::Period& period : *action.mutable_by_period())
      with_signals(period);
  }
}

template <typename Visit>
void ForEachState(Problem* problem, Visit visit) {
  for (Problem::Project& project : *problem->mutable_projects()) {
    for (Problem::State& state : *project.mutable_states()) visit(state);
  }
}

template <typename Entry>
void ApplySignal(int signal, Entry* entry) {
  if (entry->by_signal().empty()) return;
  const Problem::UnderSignal change = entry->by_signal(signal);
  if (change.has_reward()) entry->set_reward(change.reward());
  if (!change.usage().empty()) *entry->mutable_usage() = change.usage();
  if (!change.next().empty()) *entry->mutable_next() = change.next();
  if (!change.next_states().empty())
    *entry->mutable_next_states() = change.next_states();
  entry->clear_by_signal();
}

}  // namespace

bool HasCosts(const Problem& problem) {
  bool found = false;
  Problem copy = problem;
  ForEachState(&copy, [&](Problem::State& state) {
    found = found || state.has_terminal_cost() ||
            !state.terminal_cost_by_signal().empty();
    ForEachEntry(&state,
                 [&](const auto& entry) { found = found || entry.has_cost(); });
  });
  return found;
}

Problem UnderSignal(const Problem& problem, int signal) {
  Problem plain = problem;
  plain.clear_signal();
  ForEachState(&plain, [&](Problem::State& state) {
    ForEachEntry(&state, [](auto& entry) {
      if (entry.has_cost()) entry.set_reward(-entry.cost());
      entry.clear_cost();
    });
    for (Problem::Action& action : *state.mutable_actions()) {
      ApplySignal(signal, &action);
      for (Problem::Period& period : *action.mutable_by_period())
        ApplySignal(signal, &period);
    }
  });
  for (Problem::Constraint& constraint : *plain.mutable_constraints()) {
    if (!constraint.budget_by_signal().empty())
      constraint.set_budget(constraint.budget_by_signal(signal));
    for (int i = signal; i < constraint.budget_by_period_and_signal_size();
         i += problem.signal().states_size())
      constraint.add_budget_by_period(
          constraint.budget_by_period_and_signal(i));
    if (constraint.has_total_budget()) {
      constraint.add_budget_by_period(constraint.total_budget());
      constraint.mutable_budget_by_period()->Resize(problem.horizon(), 0);
      constraint.set_carry_over(true);
    }
    constraint.clear_budget_by_signal();
    constraint.clear_budget_by_period_and_signal();
    constraint.clear_total_budget();
  }
  return plain;
}

double TerminalReward(const Problem::State& state, int signal) {
  if (!state.terminal_reward_by_signal().empty())
    return state.terminal_reward_by_signal(signal);
  if (!state.terminal_cost_by_signal().empty())
    return -state.terminal_cost_by_signal(signal);
  return state.has_terminal_cost() ? -state.terminal_cost()
                                   : state.terminal_reward();
}

void ChangeObjective(absl::FunctionRef<double(double)> change,
                     Problem* problem) {
  ForEachState(problem, [&](Problem::State& state) {
    ForEachEntry(&state, [&](auto& entry) {
      if (entry.has_reward()) entry.set_reward(change(entry.reward()));
      if (entry.has_cost()) entry.set_cost(change(entry.cost()));
    });
    if (state.has_terminal_reward())
      state.set_terminal_reward(change(state.terminal_reward()));
    if (state.has_terminal_cost())
      state.set_terminal_cost(change(state.terminal_cost()));
    for (auto* values : {state.mutable_terminal_reward_by_signal(),
                         state.mutable_terminal_cost_by_signal()}) {
      for (double& value : *values) value = change(value);
    }
  });
}

Problem InCosts(Problem problem) {
  ForEachState(&problem, [](Problem::State& state) {
    ForEachEntry(&state, [](auto& entry) {
      if (entry.has_reward()) entry.set_cost(entry.reward());
      entry.clear_reward();
    });
    if (state.has_terminal_reward())
      state.set_terminal_cost(state.terminal_reward());
    state.clear_terminal_reward();
    state.mutable_terminal_cost_by_signal()->Swap(
        state.mutable_terminal_reward_by_signal());
  });
  ChangeObjective([](double reward) { return -reward; }, &problem);
  return problem;
}

}  // namespace wcdp
