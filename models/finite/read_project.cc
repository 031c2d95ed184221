#include "models/finite/read_project.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "absl/algorithm/container.h"
#include "absl/strings/str_format.h"
#include "models/common/status_macros.h"

namespace wcdp {
namespace {

constexpr double kRowSumTolerance = 1e-6;
constexpr double kForbidden = -HUGE_VAL;

absl::Status AppendRow(absl::Span<const double> next,
                       absl::Span<const int> next_states, int num_states,
                       Stage* stage) {
  const bool sparse = !next_states.empty();
  const size_t length = sparse ? next_states.size() : num_states;
  if (next.size() != length) {
    return BadInput("next has length ", next.size(),
                    "; it must have one probability for each of the ", length,
                    sparse ? " next_states" : " states");
  }
  std::vector<std::pair<int, double>> row;
  double sum = 0;
  for (int k = 0; k < length; ++k) {
    row.emplace_back(sparse ? next_states[k] : k, next[k]);
    sum += next[k];
  }
  std::sort(row.begin(), row.end());
  if (row.back().first >= num_states) {
    return BadInput("next_states has ", row.back().first,
                    ", which is out of range; states run from 0 to ",
                    num_states - 1);
  }
  // The slack keeps 0.333333 three times inside the tolerance.
  if (std::abs(sum - 1) > kRowSumTolerance + 1e-12) {
    return BadInput(
        absl::StrFormat("next sums to %.9g; it must sum to 1 within %g", sum,
                        kRowSumTolerance));
  }
  for (int k = 0; k < length; ++k) {
    if (k + 1 < length && row[k].first == row[k + 1].first)
      row[k + 1].second += std::exchange(row[k].second, 0);
    if (row[k].second == 0) continue;
    stage->next_state.push_back(row[k].first);
    stage->probability.push_back(row[k].second / sum);
  }
  stage->first_next.push_back(static_cast<int>(stage->next_state.size()));
  return absl::OkStatus();
}

absl::Status AppendAction(const Problem::Action& action,
                          const Problem::Period& period, int num_states,
                          Stage* stage) {
  stage->reward.push_back(period.has_reward() ? period.reward()
                                              : action.reward());
  if (stage->reward.back() == kForbidden) {
    // Arrays often hold zeros for such an action, so nothing else is checked.
    stage->usage.resize(stage->usage.size() + stage->num_constraints);
    stage->first_next.push_back(stage->first_next.back());
    return absl::OkStatus();
  }
  const auto& usage = period.usage().empty() ? action.usage() : period.usage();
  if (usage.size() != stage->num_constraints) {
    return BadInput("usage has length ", usage.size(),
                    "; it must have one number for each of the ",
                    stage->num_constraints, " constraints");
  }
  stage->usage.insert(stage->usage.end(), usage.begin(), usage.end());
  if (period.next().empty() && period.next_states().empty()) {
    return AppendRow(action.next(), action.next_states(), num_states, stage);
  }
  return AppendRow(period.next(),
                   period.next_states().empty() ? action.next_states()
                                                : period.next_states(),
                   num_states, stage);
}

absl::Status AppendToStages(const Problem& problem,
                            const Problem::Action& action, int num_states,
                            Project* project) {
  WCDP_RETURN_IF_ERROR(
      CheckPeriods("by_period", action.by_period_size(), problem));
  const bool varies = !action.by_period().empty();
  for (int t = 0; t < project->stages.size(); ++t) {
    const absl::Status status = AppendAction(
        action,
        varies ? action.by_period(t) : Problem::Period::default_instance(),
        num_states, &project->stages[t]);
    if (!status.ok())
      return varies ? At(Place("by_period", t, ""), status) : status;
  }
  return absl::OkStatus();
}

// Whether the actions from `first` on, a state's, are all forbidden.
bool AllForbidden(const Stage& stage, int first) {
  return *std::max_element(stage.reward.begin() + first, stage.reward.end()) ==
         kForbidden;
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
  if (num_states == 0 || num_states > kMostProjectStates) {
    return BadInput("has ", num_states, " states; it must have from 1 to ",
                    kMostProjectStates);
  }
  if (source.initial_state() >= num_states) {
    return BadInput("initial_state is ", source.initial_state(),
                    ", which is out of range; states run from 0 to ",
                    num_states - 1);
  }
  int num_stages = 1;
  int64_t numbers_a_stage = 0;
  for (const Problem::State& state : source.states()) {
    for (const Problem::Action& action : state.actions()) {
      if (!action.by_period().empty())
        num_stages = std::max(1, problem.horizon());
      numbers_a_stage += 2 + problem.constraints_size() + action.next_size();
    }
  }
  *numbers += numbers_a_stage * num_stages;
  if (*numbers > kMostProblemNumbers) {
    return BadInput("the problem needs more than the limit of ",
                    kMostProblemNumbers, " numbers over all its periods");
  }

  Project project{.name = source.name(),
                  .copies = source.copies(),
                  .initial_state = source.initial_state()};
  project.stages.resize(num_stages,
                        {.num_constraints = problem.constraints_size()});
  for (int x = 0; x < num_states; ++x) {
    const Problem::State& state = source.states(x);
    if (state.actions().empty()) {
      return BadInput(Place("states", x, state.name()),
                      ": has no action; it needs at least one");
    }
    for (int a = 0; a < state.actions_size(); ++a) {
      const absl::Status status =
          AppendToStages(problem, state.actions(a), num_states, &project);
      if (!status.ok()) {
        return At(Place("states", x, state.name()),
                  At(Place("actions", a, state.actions(a).name()), status));
      }
      for (Stage& stage : project.stages) stage.listed.push_back(a);
    }
    for (const Stage& stage : project.stages) {
      if (AllForbidden(stage, project.num_actions())) {
        return BadInput(Place("states", x, state.name()),
                        ": every action has a reward of -Infinity; it needs at "
                        "least one that is allowed");
      }
    }
    project.first_action.push_back(project.num_actions() +
                                   state.actions_size());
    project.state_names.push_back(state.name());
  }
  if (absl::c_any_of(project.stages, [](const Stage& stage) {
        return absl::c_linear_search(stage.reward, kForbidden);
      }))
    project.DropActions(kForbidden);
  return project;
}

}  // namespace wcdp
