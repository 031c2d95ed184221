#include "models/tables/table_set.h"

#include <utility>

#include "models/common/names.h"
#include "models/common/status_macros.h"

namespace wcdp {
namespace {

// Those that may be missing come last.
Names TableNames() {
  return {"problem", "projects", "actions", "transitions",
          "budgets", "states",   "signal"};
}
enum TableNumber {
  kProblemTable,
  kProjectsTable,
  kActionsTable,
  kTransitionsTable,
  kBudgetsTable,
  kStatesTable,
  kSignalTable
};

Names ColumnsOfNames() {
  return {"setting", "name",   "type",   "state",
          "action",  "signal", "period", "next"};
}

Names HeadingsOf(int table) {
  if (table == kProblemTable) return {"setting", "value"};
  if (table == kProjectsTable)
    return {"name", "type", "state", "copies", "size"};
  return {"type",   "state",         "action",         "signal",
          "period", "next",          "probability",    "cost",
          "reward", "terminal_cost", "terminal_reward"};
}

absl::string_view Stem(absl::string_view name) {
  return name.substr(0, name.rfind('.'));
}

// For each table: its source, or null.
absl::StatusOr<std::vector<TableSource*>> SortSources(
    std::vector<TableSource>* sources) {
  const Names names = TableNames();
  std::vector<TableSource*> found(names.size());
  for (TableSource& source : *sources) {
    const std::optional<int> table = names.Find(Stem(source.name));
    if (!table) continue;
    if (found[*table] != nullptr)
      return BadInput(Quoted(found[*table]->name), " and ", Quoted(source.name),
                      " are the same table; keep one");
    found[*table] = &source;
  }
  Names missing;
  for (int table = 0; table < names.size(); ++table) {
    if (found[table] == nullptr) missing.Add(names[table]);
  }
  for (const TableSource& source : *sources) {
    if (!TableSet::Takes(source.name) && missing.IsNear(Stem(source.name)))
      return BadInput(Quoted(source.name), " is none of a problem's tables",
                      missing.Suggestion(Stem(source.name)));
  }
  for (int table = 0; table < kStatesTable; ++table) {
    if (found[table] == nullptr)
      return BadInput(
          "the table ", names[table],
          ".csv is missing; docs/tables.md describes the tables of a problem");
  }
  return found;
}

}  // namespace

bool TableSet::Takes(absl::string_view name) {
  return TableNames().Find(Stem(name)).has_value();
}

absl::StatusOr<TableSet> TableSet::Read(std::vector<TableSource> sources) {
  WCDP_ASSIGN_OR_RETURN(const std::vector<TableSource*> found,
                        SortSources(&sources));
  TableSet set;
  std::vector<Table*> tables = {
      &set.problem,
      &set.projects,
      &set.actions,
      &set.transitions,
      &set.budgets,
      found[kStatesTable] == nullptr ? nullptr : &set.states.emplace(),
      found[kSignalTable] == nullptr ? nullptr : &set.signal.emplace()};
  for (int table = 0; table < tables.size(); ++table) {
    if (tables[table] == nullptr) continue;
    Names expected = HeadingsOf(table);
    // Its header may have nothing but resources.
    for (int column = 0;
         table == kBudgetsTable && column < set.actions.headings().size();
         ++column)
      expected.Add(set.actions.headings()[column]);
    WCDP_ASSIGN_OR_RETURN(*tables[table],
                          Table::Read(std::move(*found[table]), expected));
  }
  std::erase(tables, nullptr);
  Table::AgreeOnDecimalMarks(tables, ColumnsOfNames());
  WCDP_RETURN_IF_ERROR(
      set.projects.AllowOnly(HeadingsOf(kProjectsTable), "is unknown"));
  WCDP_RETURN_IF_ERROR(
      set.problem.AllowOnly(HeadingsOf(kProblemTable), "is unknown"));
  return set;
}

absl::StatusOr<Table> ReadProjectsTable(TableSource source) {
  WCDP_ASSIGN_OR_RETURN(
      Table table, Table::Read(std::move(source), HeadingsOf(kProjectsTable)));
  Table::AgreeOnDecimalMarks({&table}, ColumnsOfNames());
  WCDP_RETURN_IF_ERROR(
      table.AllowOnly(HeadingsOf(kProjectsTable), "is unknown"));
  return table;
}

}  // namespace wcdp
