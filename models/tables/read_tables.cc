#include "models/tables/read_tables.h"

#include <string>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "models/common/status_macros.h"
#include "models/finite/model.h"
#include "models/tables/chance_table.h"
#include "models/tables/project_types.h"
#include "models/tables/read_frame.h"
#include "models/tables/table_set.h"
#include "models/tables/value_tables.h"

namespace wcdp {
namespace {

// Rounded to the digits that a spreadsheet keeps, so that 1.1 times 12,400
// stays a whole number of dollars.
double TimesSize(double value, double size) {
  double product = value * size;
  return absl::SimpleAtod(absl::StrFormat("%.15g", product), &product)
             ? product
             : value * size;
}

// Takes an action, or what changes in it by period or by signal.
template <typename Message>
void ScaleAction(double size, Message* action) {
  if (action->has_cost()) action->set_cost(action->cost() * size);
  if (action->has_reward()) action->set_reward(action->reward() * size);
  for (double& usage : *action->mutable_usage()) usage = TimesSize(usage, size);
  if constexpr (requires { action->by_period(); }) {
    for (Problem::Period& period : *action->mutable_by_period())
      ScaleAction(size, &period);
  }
  if constexpr (requires { action->by_signal(); }) {
    for (Problem::UnderSignal& signal : *action->mutable_by_signal())
      ScaleAction(size, &signal);
  }
}

void ScaleProject(double size, Problem::Project* project) {
  for (Problem::State& state : *project->mutable_states()) {
    for (Problem::Action& action : *state.mutable_actions())
      ScaleAction(size, &action);
    if (state.has_terminal_cost())
      state.set_terminal_cost(state.terminal_cost() * size);
    if (state.has_terminal_reward())
      state.set_terminal_reward(state.terminal_reward() * size);
    for (double& cost : *state.mutable_terminal_cost_by_signal()) cost *= size;
    for (double& reward : *state.mutable_terminal_reward_by_signal())
      reward *= size;
  }
}

// Where one table alone has the types, a misspelt one would take its row away
// from the right one. It shows as a spare type with a similar name, and with
// fewer than half the usual rows.
absl::Status CheckSpareTypes(const Table& projects, const Table& table) {
  const std::optional<int> own = projects.Find("type"),
                           column = table.Find("type");
  if (!own || !column) return absl::OkStatus();
  Names used, all;
  WCDP_RETURN_IF_ERROR(projects.AddNames(*own, &used));
  std::vector<std::vector<int>> rows;
  for (int row = 0; row < table.rows(); ++row) {
    const int type = all.Add(table.cell(row, *column));
    rows.resize(all.size());
    rows[type].push_back(row);
  }
  for (int type = 0; type < all.size(); ++type) {
    if (used.Find(all[type]) ||
        2 * rows[type].size() * all.size() >= table.rows() ||
        !used.IsNear(all[type]))
      continue;
    return table.Error(rows[type][0], *column, Quoted(all[type]),
                       " is the type of no project",
                       used.Suggestion(all[type]));
  }
  return absl::OkStatus();
}

// Every table with a column of types must have the same ones, though no project
// need be of each. So a misspelt type cannot pass for a spare one.
absl::StatusOr<Names> ReadTypes(const TableSet& tables) {
  std::vector<std::pair<const Table*, int>> columns;
  for (const Table* table :
       {&tables.projects, &tables.transitions, &tables.actions,
        tables.states ? &*tables.states : nullptr}) {
    if (const auto column =
            table == nullptr ? std::nullopt : table->Find("type"))
      columns.emplace_back(table, *column);
  }
  if (columns.empty()) return Names();
  WCDP_RETURN_IF_ERROR(tables.projects.Require("type").status());
  Names types;
  // Each table gives the names in turn, and only the first may have fewer.
  for (const auto& [source, source_column] :
       absl::MakeSpan(columns).subspan(columns.size() > 1 ? 1 : 0)) {
    types = {};
    WCDP_RETURN_IF_ERROR(source->AddNames(source_column, &types));
    for (const auto& [table, column] : columns) {
      const std::string rule = "is no type of " + source->name();
      for (int row = 0; row < table->rows(); ++row)
        WCDP_RETURN_IF_ERROR(table->OneOf(row, column, types, rule).status());
    }
  }
  if (columns.size() == 2)
    WCDP_RETURN_IF_ERROR(CheckSpareTypes(tables.projects, *columns[1].first));
  return types;
}

// Without this, a misspelt state in states.csv would be reported as a missing
// one.
absl::Status CheckStatesAreUsed(const ChanceTable& transitions,
                                const ValueTables& values,
                                const KeyNames& names) {
  const KeyedRows& moves = transitions.rows;
  if (!values.state_rows || !values.state_rows->has(kStateKey) ||
      !moves.has(kStateKey))
    return absl::OkStatus();
  Names used;
  for (int entry = 0; entry < moves.size(); ++entry)
    used.Add(names.names[kStateKey][moves.key(entry)[kStateKey]]);
  const Table& table = values.state_rows->table();
  const std::string rule = "has no row in " + moves.table().name();
  for (int row = 0; row < table.rows(); ++row)
    WCDP_RETURN_IF_ERROR(
        table.OneOf(row, values.state_rows->column(kStateKey), used, rule)
            .status());
  return absl::OkStatus();
}

absl::Status ReadCopiesAndSize(const Table& table, int row,
                               Problem::Project* project) {
  if (const std::optional<int> column = table.Find("copies");
      column && !table.cell(row, *column).empty()) {
    WCDP_ASSIGN_OR_RETURN(const int copies,
                          table.Whole(row, *column, 1, Model::kMostCopies));
    if (copies > 1) project->set_copies(copies);
  }
  if (const std::optional<int> column = table.Find("size")) {
    WCDP_ASSIGN_OR_RETURN(const double size, table.Number(row, *column));
    if (size <= 0) return table.Error(row, *column, "the size must be above 0");
    if (size != 1) ScaleProject(size, project);
  }
  return absl::OkStatus();
}

absl::Status AddProjects(const Table& table, const Names& type_names,
                         const std::vector<ProjectType>& types,
                         Problem* problem) {
  WCDP_ASSIGN_OR_RETURN(const int name_column, table.Require("name"));
  WCDP_ASSIGN_OR_RETURN(const int state_column, table.Require("state"));
  const std::optional<int> type_column = table.Find("type");
  Names names;
  TableExtent extent;
  for (int row = 0; row < table.rows(); ++row) {
    WCDP_ASSIGN_OR_RETURN(const absl::string_view name,
                          table.Text(row, name_column));
    if (const int first = names.Add(name); first != row)
      return table.Error(row, name_column, "row ", table.RowNumber(first),
                         " is for ", Quoted(name), " too");
    const int type =
        type_column ? type_names.Find(table.cell(row, *type_column)).value_or(0)
                    : 0;
    if (const absl::Status status = extent.Add(types[type].extent);
        !status.ok())
      return table.Error(row, Table::kWholeRow, status.message());
    WCDP_ASSIGN_OR_RETURN(const int state,
                          table.OneOf(row, state_column, types[type].states,
                                      type_column ? "is no state of type " +
                                                        Quoted(type_names[type])
                                                  : "is no state"));
    Problem::Project& project = *problem->add_projects() = types[type].project;
    project.set_name(std::string(name));
    if (type_column) project.set_type(type_names[type]);
    project.set_initial_state(state);
    WCDP_RETURN_IF_ERROR(ReadCopiesAndSize(table, row, &project));
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Problem> ReadTables(std::vector<TableSource> sources,
                                   std::optional<double> row_tolerance) {
  WCDP_ASSIGN_OR_RETURN(const TableSet tables,
                        TableSet::Read(std::move(sources)));
  KeyNames names;
  WCDP_ASSIGN_OR_RETURN(Problem problem,
                        ReadFrame(tables, row_tolerance, &names));
  WCDP_ASSIGN_OR_RETURN(names.names[kTypeKey], ReadTypes(tables));
  WCDP_RETURN_IF_ERROR(names.TakeFromFirst(
      kStateKey, {tables.states ? &*tables.states : nullptr}));
  WCDP_RETURN_IF_ERROR(
      names.TakeFromFirst(kActionKey, {&tables.actions, &tables.transitions}));
  if (names.names[kActionKey].size() == 0)
    return tables.actions.Require("action").status();
  WCDP_ASSIGN_OR_RETURN(
      const ChanceTable transitions,
      ChanceTable::Read(
          tables.transitions,
          {kTypeKey, kStateKey, kActionKey, kSignalKey, kPeriodKey}, kStateKey,
          problem.row_tolerance(), &names));
  WCDP_ASSIGN_OR_RETURN(const ValueTables values,
                        ValueTables::Read(tables, problem, names));
  WCDP_RETURN_IF_ERROR(CheckStatesAreUsed(transitions, values, names));
  WCDP_ASSIGN_OR_RETURN(const std::vector<ProjectType> types,
                        MakeProjectTypes(transitions, values, names));
  WCDP_RETURN_IF_ERROR(
      AddProjects(tables.projects, names.names[kTypeKey], types, &problem));
  return problem;
}

}  // namespace wcdp
