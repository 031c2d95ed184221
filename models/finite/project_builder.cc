#include "models/finite/project_builder.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

#include "absl/algorithm/container.h"
#include "absl/strings/str_format.h"
#include "models/common/huge_pages.h"
#include "models/common/status_macros.h"
#include "models/finite/long_rows.h"

namespace wcdp {
namespace {

constexpr double kForbidden = -HUGE_VAL;

absl::StatusOr<double> SumNearOne(const char* field,
                                  absl::Span<const double> probabilities,
                                  double tolerance) {
  const double sum =
      std::accumulate(probabilities.begin(), probabilities.end(), 0.0);
  if (IsNearOne(sum, tolerance)) return sum;
  return BadInput(absl::StrFormat(
      "%s sums to %.9g; it must sum to 1 within %g. To accept rounded "
      "probabilities, raise row_tolerance",
      field, sum, tolerance));
}

void AppendArc(int state, double probability, double sum, Stage* stage) {
  if (probability == 0) return;
  stage->next_state.push_back(state);
  stage->probability.push_back(probability / sum);
}

// Sorts the states, and adds up those that are repeated.
void AppendUnordered(absl::Span<const double> next,
                     absl::Span<const int> states, double sum, Stage* stage) {
  std::vector<std::pair<int, double>> row(next.size());
  for (int k = 0; k < row.size(); ++k) row[k] = {states[k], next[k]};
  std::sort(row.begin(), row.end());
  for (int k = 0; k < row.size(); ++k) {
    if (k + 1 < row.size() && row[k].first == row[k + 1].first)
      row[k + 1].second += std::exchange(row[k].second, 0);
    AppendArc(row[k].first, row[k].second, sum, stage);
  }
}

absl::Status AppendRow(const GivenAction& action, int num_states,
                       double row_tolerance, Stage* stage) {
  const absl::Span<const double> next = action.next;
  const auto& states = action.next_states;
  const size_t length = states ? states->size() : num_states;
  if (next.size() != length) {
    return BadInput("next has length ", next.size(),
                    "; it must have one probability for each of the ", length,
                    states ? " next_states" : " states");
  }
  if (const int last = states && length > 0 ? *absl::c_max_element(*states) : 0;
      last >= num_states) {
    return BadInput("next_states has ", last,
                    ", which is out of range; states run from 0 to ",
                    num_states - 1);
  }
  WCDP_ASSIGN_OR_RETURN(double sum, SumNearOne("next", next, row_tolerance));
  if (length >= kLongRow) {
    std::vector<double> chances(next.begin(), next.end());
    std::erase(chances, 0.0);
    if (NeedsNoDivision(chances)) sum = 1;
  }
  if (states &&
      absl::c_adjacent_find(*states, std::greater_equal<>()) != states->end()) {
    AppendUnordered(next, *states, sum, stage);
  } else {
    for (int k = 0; k < length; ++k)
      AppendArc(states ? (*states)[k] : k, next[k], sum, stage);
  }
  return absl::OkStatus();
}

}  // namespace

std::string Place(absl::string_view list, int index, const std::string& name) {
  return absl::StrCat(list, "[", index, "]",
                      name.empty() ? "" : " '" + name + "'");
}

absl::Status CountNumbers(int64_t more_numbers, int64_t* numbers) {
  *numbers += more_numbers;
  if (*numbers <= kMostProblemNumbers) return absl::OkStatus();
  return BadInput("the problem needs more than the limit of ",
                  kMostProblemNumbers, " numbers over all its periods");
}

absl::Status CheckProjectSize(int64_t num_states, int initial_state,
                              int64_t more_numbers, int64_t* numbers) {
  if (num_states == 0 || num_states > kMostProjectStates) {
    return BadInput("has ", num_states, " states; it must have from 1 to ",
                    kMostProjectStates);
  }
  if (initial_state >= num_states) {
    return BadInput("initial_state is ", initial_state,
                    ", which is out of range; states run from 0 to ",
                    num_states - 1);
  }
  return CountNumbers(more_numbers, numbers);
}

absl::Status AgreeOnCosts(bool costs, std::optional<bool>* in_costs) {
  if (in_costs->value_or(costs) != costs)
    return BadInput(
        "has ", costs ? "a cost" : "a reward", ", after ",
        costs ? "a reward" : "a cost",
        "; give rewards throughout the problem, or costs throughout");
  *in_costs = costs;
  return absl::OkStatus();
}

int64_t CountArcs(absl::Span<const double> next) {
  return absl::c_count_if(next, [](double p) { return p != 0; });
}

void Reserve(size_t actions, size_t arcs, Stage* stage) {
  ReserveLarge(arcs, &stage->next_state.Listed());
  ReserveLarge(arcs, &stage->probability);
  stage->first_next.reserve(actions + 1);
  stage->listed.reserve(actions);
  stage->reward.reserve(actions);
  stage->usage.reserve(actions * stage->num_constraints);
}

absl::Status AppendAction(const GivenAction& action, int num_states,
                          double row_tolerance, Stage* stage) {
  stage->listed.push_back(action.listed);
  stage->reward.push_back(action.reward);
  if (action.reward == kForbidden) {
    // Arrays often hold zeros for such an action, so nothing else is checked.
    stage->usage.resize(stage->usage.size() + stage->num_constraints);
  } else {
    if (action.usage.size() != stage->num_constraints) {
      return BadInput("usage has length ", action.usage.size(),
                      "; it must have one number for each of the ",
                      stage->num_constraints, " constraints");
    }
    stage->usage.insert(stage->usage.end(), action.usage.begin(),
                        action.usage.end());
    WCDP_RETURN_IF_ERROR(AppendRow(action, num_states, row_tolerance, stage));
  }
  stage->first_next.push_back(static_cast<int>(stage->next_state.size()));
  return absl::OkStatus();
}

void NameState(int state, const std::string& name, Project* project) {
  if (name.empty()) return;
  project->state_names.resize(state);
  project->state_names.push_back(name);
}

absl::Status EndState(const std::string& name, Project* project) {
  const int first = project->num_actions();
  const int end = static_cast<int>(project->stages[0].reward.size());
  if (first == end) return BadInput("has no action; it needs at least one");
  for (const Stage& stage : project->stages) {
    if (*std::max_element(stage.reward.begin() + first, stage.reward.end()) ==
        kForbidden)
      return BadInput("every action has ",
                      project->in_costs.value_or(false)
                          ? "a cost of Infinity"
                          : "a reward of -Infinity",
                      "; it needs at least one that is allowed");
  }
  NameState(project->num_states(), name, project);
  project->first_action.push_back(end);
  return absl::OkStatus();
}

absl::Status SetInitialDistribution(absl::Span<const double> probabilities,
                                    double row_tolerance, Project* project) {
  if (probabilities.empty()) return absl::OkStatus();
  if (probabilities.size() != project->num_states())
    return BadInput("initial_distribution has length ", probabilities.size(),
                    "; it must have one probability for each of the ",
                    project->num_states(), " states");
  WCDP_ASSIGN_OR_RETURN(
      const double sum,
      SumNearOne("initial_distribution", probabilities, row_tolerance));
  project->initial_state = static_cast<int>(absl::c_max_element(probabilities) -
                                            probabilities.begin());
  std::vector<Project::Start> starts;
  for (int x = 0; x < probabilities.size(); ++x) {
    if (probabilities[x] > 0) starts.push_back({x, probabilities[x] / sum});
  }
  if (starts.size() > 1) project->initial_distribution = std::move(starts);
  return absl::OkStatus();
}

void MakeStages(int periods, int signals, bool by_signal, int num_constraints,
                Project* project) {
  project->stages.resize(periods * (by_signal ? signals : 1),
                         {.num_constraints = num_constraints});
  if (by_signal || periods == 1 || signals == 1) return;
  for (int t = 0; t < periods; ++t)
    project->stage_of.insert(project->stage_of.end(), signals, t);
}

void DropForbidden(Project* project) {
  if (absl::c_any_of(project->stages, [](const Stage& stage) {
        return absl::c_linear_search(stage.reward, kForbidden);
      }))
    project->DropActions(kForbidden);
}

}  // namespace wcdp
