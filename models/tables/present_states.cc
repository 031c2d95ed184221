#include "models/tables/present_states.h"

#include <algorithm>
#include <deque>
#include <utility>

#include "absl/algorithm/container.h"
#include "absl/strings/numbers.h"
#include "models/common/status_macros.h"
#include "models/finite/labels.h"
#include "models/finite/model.h"
#include "models/tables/table_set.h"

namespace wcdp {
namespace {

// Case and outer blanks matter only if two names need them.
std::optional<int> FindStateNamed(const Problem::Project& project,
                                  absl::string_view name) {
  for (int x = 0; x < project.states_size(); ++x) {
    if (!name.empty() && project.states(x).name() == name) return x;
  }
  const Names wanted = {name};
  for (int x = 0; x < project.states_size(); ++x) {
    if (!project.states(x).name().empty() &&
        wanted.Find(project.states(x).name()))
      return x;
  }
  return std::nullopt;
}

}  // namespace

StateFinder::StateFinder(const Problem& problem) : problem_(problem) {
  for (const Problem::Project& project : problem.projects())
    projects_.insert(projects_.end(), project.copies(), &project);
}

absl::StatusOr<int> StateFinder::Find(int copy, absl::string_view entry) const {
  const Problem::Project& project = *projects_[copy];
  if (const std::optional<int> state = FindStateNamed(project, entry))
    return *state;
  // Among names that are numbers, such as ratings, any other number is a slip.
  const bool rated =
      absl::c_any_of(project.states(), [](const Problem::State& state) {
        int number = 0;
        return absl::SimpleAtoi(state.name(), &number);
      });
  if (int number = 0; !rated && absl::SimpleAtoi(entry, &number) &&
                      number >= 0 && number < project.states_size())
    return number;
  Names states;
  for (int x = 0; x < project.states_size(); ++x)
    states.Add(LabelOf(project.states(), x));
  return BadInput(
      Quoted(entry), " is no state of ",
      project.name().empty() ? "this project" : Quoted(project.name()),
      states.Suggestion(entry));
}

absl::StatusOr<std::vector<int>> StateFinder::FromList(
    absl::Span<const std::string> entries) const {
  if (entries.size() != projects_.size())
    return BadInput("states has length ", entries.size(),
                    "; it must have one for each of the ", projects_.size(),
                    " copies");
  std::vector<int> states(entries.size());
  for (int c = 0; c < states.size(); ++c) {
    WCDP_ASSIGN_OR_RETURN(
        states[c], At(absl::StrCat("states[", c, "]"), Find(c, entries[c])));
  }
  return states;
}

absl::StatusOr<std::vector<int>> StateFinder::FromTable(
    TableSource source) const {
  WCDP_ASSIGN_OR_RETURN(const Table table,
                        ReadProjectsTable(std::move(source)));
  WCDP_ASSIGN_OR_RETURN(const int name_column, table.Require("name"));
  WCDP_ASSIGN_OR_RETURN(const int state_column, table.Require("state"));
  Names names;
  // By name: the copies that have no state yet.
  std::vector<std::deque<int>> waiting;
  for (int n = 0, c = 0; n < problem_.projects_size(); ++n) {
    const int name = names.Add(LabelOf(problem_.projects(), n));
    waiting.resize(names.size());
    for (const int end = c + problem_.projects(n).copies(); c < end; ++c)
      waiting[name].push_back(c);
  }
  std::vector<int> states(projects_.size()), named(table.rows()),
      rows_with(names.size());
  for (int row = 0; row < table.rows(); ++row) {
    WCDP_ASSIGN_OR_RETURN(
        named[row],
        table.OneOf(row, name_column, names, "is no project of the problem"));
    ++rows_with[named[row]];
  }
  for (int row = 0; row < table.rows(); ++row) {
    std::deque<int>& copies = waiting[named[row]];
    int count =
        rows_with[named[row]] == 1 ? static_cast<int>(copies.size()) : 1;
    if (const auto column = table.Find("copies");
        column && !table.cell(row, *column).empty()) {
      WCDP_ASSIGN_OR_RETURN(count,
                            table.Whole(row, *column, 1, Model::kMostCopies));
    }
    if (count > copies.size())
      return table.Error(row, name_column, "this is more of ",
                         Quoted(names[named[row]]), " than the problem has");
    const std::string& type = projects_[copies.front()]->type();
    if (const auto column = table.Find("type"); column && !type.empty())
      WCDP_RETURN_IF_ERROR(
          table
              .OneOf(row, *column, {type},
                     "is not this project's type in the problem")
              .status());
    for (; count > 0; --count, copies.pop_front()) {
      const absl::StatusOr<int> state =
          Find(copies.front(), table.cell(row, state_column));
      if (!state.ok())
        return table.Error(row, state_column, state.status().message());
      states[copies.front()] = *state;
    }
  }
  for (int name = 0; name < names.size(); ++name) {
    if (!waiting[name].empty())
      return BadInput(table.name(), " has no row for ",
                      rows_with[name] == 0 ? ""
                                           : absl::StrCat(waiting[name].size(),
                                                          " of the copies of "),
                      Quoted(names[name]));
  }
  return states;
}

std::optional<int> StateFinder::FindNumberThatIsAName(
    absl::Span<const int> states) const {
  for (int c = 0; c < std::min(states.size(), projects_.size()); ++c) {
    if (FindStateNamed(*projects_[c], absl::StrCat(states[c]))
            .value_or(states[c]) != states[c])
      return c;
  }
  return std::nullopt;
}

}  // namespace wcdp
