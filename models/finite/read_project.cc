#include "models/finite/read_project.h"

#include <algorithm>
#include <vector>

#include "models/common/status_macros.h"
#include "models/finite/project_builder.h"
#include "models/finite/signal.h"
#include "models/finite/terminal_values.h"

namespace wcdp {
namespace {

// These take an action, or what changes in it by period or by signal.
template <typename Message>
std::optional<double> RewardOf(const Message& given) {
  if (given.has_cost()) return 0 - given.cost();
  if (given.has_reward()) return given.reward();
  return std::nullopt;
}

absl::Status NoteObjective(bool has_reward, bool has_cost, Project* project) {
  if (has_reward) WCDP_RETURN_IF_ERROR(AgreeOnCosts(false, &project->in_costs));
  return has_cost ? AgreeOnCosts(true, &project->in_costs) : absl::OkStatus();
}

template <typename Message>
bool Moves(const Message& change) {
  return !change.next().empty() || !change.next_states().empty();
}

template <typename Message>
void Override(const Message& change, GivenAction* given) {
  given->reward = RewardOf(change).value_or(given->reward);
  if (!change.usage().empty()) given->usage = change.usage();
  if (Moves(change)) given->next = change.next();
  if (!change.next_states().empty()) given->next_states = change.next_states();
}

template <typename Message>
const Message& EntryOf(const google::protobuf::RepeatedPtrField<Message>& list,
                       int index) {
  return list.empty() ? Message::default_instance() : list[index];
}

absl::StatusOr<GivenAction> AtNode(const Problem::Action& action, int listed,
                                   int period, int signal) {
  GivenAction given{.listed = listed,
                    .reward = RewardOf(action).value_or(0),
                    .usage = action.usage(),
                    .next = action.next()};
  if (!action.next_states().empty()) given.next_states = action.next_states();
  if (action.by_period().empty() && action.by_signal().empty()) return given;
  const Problem::UnderSignal& by_signal = EntryOf(action.by_signal(), signal);
  const Problem::Period& by_period = EntryOf(action.by_period(), period);
  const Problem::UnderSignal& by_both = EntryOf(by_period.by_signal(), signal);
  const auto clashes = [&](auto has) {
    return has(by_signal) && has(by_period) && !has(by_both);
  };
  if (clashes(
          [](const auto& change) { return RewardOf(change).has_value(); }) ||
      clashes([](const auto& change) { return !change.usage().empty(); }) ||
      clashes([](const auto& change) { return Moves(change); }))
    return BadInput(
        "both give the same field; put it in the by_signal of each of "
        "by_period");
  Override(by_signal, &given);
  Override(by_period, &given);
  Override(by_both, &given);
  return given;
}

// Of an action or of one of its periods.
template <typename Message>
absl::Status CheckBySignal(const Problem& problem, const Message& given,
                           Project* project) {
  WCDP_RETURN_IF_ERROR(
      NoteObjective(given.has_reward(), given.has_cost(), project));
  WCDP_RETURN_IF_ERROR(
      CheckSignals("by_signal", given.by_signal_size(), problem));
  for (const Problem::UnderSignal& change : given.by_signal())
    WCDP_RETURN_IF_ERROR(
        NoteObjective(change.has_reward(), change.has_cost(), project));
  return absl::OkStatus();
}

// The project has `signals` stages for each period.
absl::Status AppendToStages(const Problem& problem,
                            const Problem::Action& action, int listed,
                            int num_states, int signals, Project* project) {
  WCDP_RETURN_IF_ERROR(
      CheckPeriods("by_period", action.by_period_size(), problem));
  WCDP_RETURN_IF_ERROR(CheckBySignal(problem, action, project));
  for (int t = 0; t < action.by_period_size(); ++t) {
    const absl::Status status =
        CheckBySignal(problem, action.by_period(t), project);
    if (!status.ok()) return At(Place("by_period", t, ""), status);
  }
  for (int stage = 0; stage < project->stages.size(); ++stage) {
    const int t = stage / signals, s = stage % signals;
    const absl::StatusOr<GivenAction> given = AtNode(action, listed, t, s);
    absl::Status status = given.status();
    if (status.ok())
      status = AppendAction(*given, num_states, problem.row_tolerance(),
                            &project->stages[stage]);
    if (status.ok()) continue;
    if (!action.by_signal().empty() ||
        !EntryOf(action.by_period(), t).by_signal().empty())
      status = At(Place("by_signal", s, ""), status);
    return action.by_period().empty() ? status
                                      : At(Place("by_period", t, ""), status);
  }
  return absl::OkStatus();
}

absl::Status CheckTerminalValues(const Problem& problem,
                                 const Problem::State& state,
                                 Project* project) {
  const int rewards = state.terminal_reward_by_signal_size(),
            costs = state.terminal_cost_by_signal_size();
  WCDP_RETURN_IF_ERROR(
      CheckSignals("terminal_reward_by_signal", rewards, problem));
  WCDP_RETURN_IF_ERROR(CheckSignals("terminal_cost_by_signal", costs, problem));
  if ((state.has_terminal_reward() && rewards > 0) ||
      (state.has_terminal_cost() && costs > 0))
    return BadInput(
        "give one terminal value, or one for each signal, but not both");
  return NoteObjective(state.has_terminal_reward() || rewards > 0,
                       state.has_terminal_cost() || costs > 0, project);
}

absl::Status AppendState(const Problem& problem, const Problem::State& state,
                         int num_states, int signals, Project* project) {
  for (int a = 0; a < state.actions_size(); ++a) {
    const absl::Status status = AppendToStages(problem, state.actions(a), a,
                                               num_states, signals, project);
    if (!status.ok())
      return At(Place("actions", a, state.actions(a).name()), status);
  }
  WCDP_RETURN_IF_ERROR(CheckTerminalValues(problem, state, project));
  return EndState(state.name(), project);
}

// What a project's stages must hold.
struct Extent {
  explicit Extent(const Problem::Project& source) {
    for (const Problem::State& state : source.states()) {
      for (const Problem::Action& action : state.actions()) {
        by_period = by_period || !action.by_period().empty();
        by_signal = by_signal || !action.by_signal().empty();
        for (const Problem::Period& period : action.by_period())
          by_signal = by_signal || !period.by_signal().empty();
        const auto& next = action.next().empty()
                               ? EntryOf(action.by_signal(), 0).next()
                               : action.next();
        ++actions;
        probabilities += next.size();
        arcs += CountArcs(next);
      }
    }
  }

  bool by_period = false;
  bool by_signal = false;
  // In one stage.
  int64_t actions = 0, probabilities = 0, arcs = 0;
};

}  // namespace

absl::Status CheckPeriods(absl::string_view field, int size,
                          const Problem& problem) {
  if (size == 0 || size == problem.horizon()) return absl::OkStatus();
  if (!problem.has_horizon()) return BadInput(field, " needs a horizon");
  return BadInput(field, " has length ", size,
                  "; it must have one entry for each of the ",
                  problem.horizon(), " periods");
}

std::vector<double> TerminalRewards(const Problem::Project& source,
                                    int signals) {
  std::vector<double> rewards;
  const int states = source.states_size();
  for (int x = 0; x < states; ++x) {
    const Problem::State& state = source.states(x);
    const auto& gains = state.terminal_reward_by_signal();
    const auto& costs = state.terminal_cost_by_signal();
    if (!state.has_terminal_reward() && !state.has_terminal_cost() &&
        gains.empty() && costs.empty())
      continue;
    rewards.resize(signals * states);
    for (int s = 0; s < signals; ++s)
      rewards[s * states + x] =
          (gains.empty() ? state.terminal_reward() : gains[s]) -
          (costs.empty() ? state.terminal_cost() : costs[s]);
  }
  return rewards;
}

absl::StatusOr<Project> ReadProject(const Problem& problem,
                                    const Problem::Project& source,
                                    int64_t* numbers) {
  const int num_states = source.states_size();
  const Extent extent(source);
  const int periods = extent.by_period ? std::max(1, problem.horizon()) : 1;
  const int signals = CountSignals(problem),
            own_signals = extent.by_signal ? signals : 1;
  WCDP_RETURN_IF_ERROR(CheckProjectSize(
      num_states, source.initial_state(),
      periods * (extent.actions * (2 + problem.constraints_size()) *
                     (extent.by_period ? signals : own_signals) +
                 extent.probabilities * own_signals),
      numbers));
  Project project{.name = source.name(),
                  .copies = source.copies(),
                  .initial_state = source.initial_state()};
  MakeStages(periods, signals, extent.by_signal, problem.constraints_size(),
             &project);
  project.first_action.reserve(num_states + 1);
  for (Stage& stage : project.stages)
    Reserve(extent.actions, extent.arcs, &stage);
  for (int x = 0; x < num_states; ++x) {
    const Problem::State& state = source.states(x);
    const absl::Status status =
        AppendState(problem, state, num_states, own_signals, &project);
    if (!status.ok()) return At(Place("states", x, state.name()), status);
  }
  if (source.has_initial_state() && !source.initial_distribution().empty())
    return BadInput("give only one of initial_state and initial_distribution");
  WCDP_RETURN_IF_ERROR(SetInitialDistribution(
      source.initial_distribution(), problem.row_tolerance(), &project));
  WCDP_RETURN_IF_ERROR(AddTerminalRewards(
      problem, TerminalRewards(source, signals), &project, numbers));
  DropForbidden(&project);
  return project;
}

}  // namespace wcdp
