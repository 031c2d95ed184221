#include "models/finite/read_project.h"

#include <algorithm>
#include <vector>

#include "models/common/status_macros.h"
#include "models/finite/project_builder.h"
#include "models/finite/terminal_values.h"

namespace wcdp {
namespace {

// Of a Problem::Action or a Problem::Period.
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

GivenAction InPeriod(const Problem::Action& action, int listed,
                     const Problem::Period& period) {
  const bool moves = !period.next().empty() || !period.next_states().empty();
  GivenAction given{
      .listed = listed,
      .reward = RewardOf(period).value_or(RewardOf(action).value_or(0)),
      .usage = period.usage().empty() ? action.usage() : period.usage(),
      .next = moves ? period.next() : action.next()};
  const auto& states = period.next_states().empty() ? action.next_states()
                                                    : period.next_states();
  if (!states.empty()) given.next_states = states;
  return given;
}

absl::Status AppendToStages(const Problem& problem,
                            const Problem::Action& action, int listed,
                            int num_states, Project* project) {
  WCDP_RETURN_IF_ERROR(
      CheckPeriods("by_period", action.by_period_size(), problem));
  WCDP_RETURN_IF_ERROR(
      NoteObjective(action.has_reward(), action.has_cost(), project));
  for (const Problem::Period& period : action.by_period())
    WCDP_RETURN_IF_ERROR(
        NoteObjective(period.has_reward(), period.has_cost(), project));
  const bool varies = !action.by_period().empty();
  for (int t = 0; t < project->stages.size(); ++t) {
    const absl::Status status =
        AppendAction(InPeriod(action, listed,
                              varies ? action.by_period(t)
                                     : Problem::Period::default_instance()),
                     num_states, problem.row_tolerance(), &project->stages[t]);
    if (!status.ok())
      return varies ? At(Place("by_period", t, ""), status) : status;
  }
  return absl::OkStatus();
}

absl::Status AppendState(const Problem& problem, const Problem::State& state,
                         int num_states, Project* project) {
  for (int a = 0; a < state.actions_size(); ++a) {
    const absl::Status status =
        AppendToStages(problem, state.actions(a), a, num_states, project);
    if (!status.ok())
      return At(Place("actions", a, state.actions(a).name()), status);
  }
  WCDP_RETURN_IF_ERROR(NoteObjective(state.has_terminal_reward(),
                                     state.has_terminal_cost(), project));
  return EndState(state.name(), project);
}

// By state; empty if none has one.
std::vector<double> TerminalRewards(const Problem::Project& source) {
  std::vector<double> rewards;
  for (int x = 0; x < source.states_size(); ++x) {
    const Problem::State& state = source.states(x);
    if (!state.has_terminal_reward() && !state.has_terminal_cost()) continue;
    rewards.resize(source.states_size());
    rewards[x] = state.terminal_reward() - state.terminal_cost();
  }
  return rewards;
}

}  // namespace

std::string Place(absl::string_view list, int index, const std::string& name) {
  return absl::StrCat(list, "[", index, "]",
                      name.empty() ? "" : " '" + name + "'");
}

absl::Status CheckPeriods(absl::string_view field, int size,
                          const Problem& problem) {
  if (size == 0 || size == problem.horizon()) return absl::OkStatus();
  if (!problem.has_horizon()) return BadInput(field, " needs a horizon");
  return BadInput(field, " has length ", size,
                  "; it must have one entry for each of the ",
                  problem.horizon(), " periods");
}

absl::StatusOr<Project> ReadProject(const Problem& problem,
                                    const Problem::Project& source,
                                    int64_t* numbers) {
  const int num_states = source.states_size();
  int num_stages = 1;
  int64_t actions = 0, arcs = 0, numbers_a_stage = 0;
  for (const Problem::State& state : source.states()) {
    for (const Problem::Action& action : state.actions()) {
      if (!action.by_period().empty())
        num_stages = std::max(1, problem.horizon());
      numbers_a_stage += 2 + problem.constraints_size() + action.next_size();
      ++actions;
      arcs += CountArcs(action.next());
    }
  }
  WCDP_RETURN_IF_ERROR(CheckProjectSize(num_states, source.initial_state(),
                                        numbers_a_stage * num_stages, numbers));
  Project project{.name = source.name(),
                  .copies = source.copies(),
                  .initial_state = source.initial_state()};
  project.stages.resize(num_stages,
                        {.num_constraints = problem.constraints_size()});
  project.first_action.reserve(num_states + 1);
  for (Stage& stage : project.stages) Reserve(actions, arcs, &stage);
  for (int x = 0; x < num_states; ++x) {
    const Problem::State& state = source.states(x);
    const absl::Status status =
        AppendState(problem, state, num_states, &project);
    if (!status.ok()) return At(Place("states", x, state.name()), status);
  }
  if (source.has_initial_state() && !source.initial_distribution().empty())
    return BadInput("give only one of initial_state and initial_distribution");
  WCDP_RETURN_IF_ERROR(SetInitialDistribution(
      source.initial_distribution(), problem.row_tolerance(), &project));
  WCDP_RETURN_IF_ERROR(
      AddTerminalRewards(problem, TerminalRewards(source), &project, numbers));
  DropForbidden(&project);
  return project;
}

}  // namespace wcdp
