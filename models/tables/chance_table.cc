#include "models/tables/chance_table.h"

#include <numeric>
#include <string>

#include "absl/algorithm/container.h"
#include "absl/strings/str_format.h"
#include "models/common/status_macros.h"
#include "models/finite/project_builder.h"

namespace wcdp {
namespace {

using Chance = ChanceTable::Chance;

// All but the keys'.
std::vector<int> ValueColumns(const Table& table,
                              absl::Span<const KeyColumn> keys) {
  std::vector<int> columns(table.headings().size());
  std::iota(columns.begin(), columns.end(), 0);
  for (const KeyColumn key : keys)
    std::erase(columns, table.Find(kKeyHeadings[key]));
  return columns;
}

// With a column for each of the `next` names. An empty cell is 0.
absl::StatusOr<std::vector<Chance>> ReadAcross(const Table& table, int row,
                                               absl::Span<const int> columns,
                                               absl::Span<const int> next) {
  std::vector<Chance> chances;
  for (int i = 0; i < columns.size(); ++i) {
    if (table.cell(row, columns[i]).empty()) continue;
    WCDP_ASSIGN_OR_RETURN(const double probability,
                          table.Number(row, columns[i], 0, 1));
    chances.push_back({next[i], probability, row, columns[i]});
  }
  return chances;
}

absl::StatusOr<std::vector<Chance>> ReadDown(const Table& table,
                                             absl::Span<const int> rows,
                                             const Names& names,
                                             const std::string& rule) {
  WCDP_ASSIGN_OR_RETURN(const int next_column, table.Require("next"));
  WCDP_ASSIGN_OR_RETURN(const int column, table.Require("probability"));
  std::vector<Chance> chances;
  for (const int row : rows) {
    WCDP_ASSIGN_OR_RETURN(const int next,
                          table.OneOf(row, next_column, names, rule));
    WCDP_ASSIGN_OR_RETURN(const double probability,
                          table.Number(row, column, 0, 1));
    chances.push_back({next, probability, row, next_column});
  }
  return chances;
}

absl::Status SortAndCheck(const Table& table, int first_row, double tolerance,
                          std::vector<Chance>* chances) {
  absl::c_stable_sort(*chances, [](const Chance& a, const Chance& b) {
    return a.next < b.next;
  });
  double sum = 0;
  for (const Chance* previous = nullptr; const Chance& chance : *chances) {
    if (previous != nullptr && previous->next == chance.next)
      return table.Error(chance.row, chance.column, "row ",
                         table.RowNumber(previous->row),
                         " has the same keys and the same next name");
    sum += chance.probability;
    previous = &chance;
  }
  std::erase_if(*chances,
                [](const Chance& chance) { return chance.probability == 0; });
  if (IsNearOne(sum, tolerance)) return absl::OkStatus();
  return table.Error(
      first_row, Table::kWholeRow,
      absl::StrFormat(
          "the probabilities %ssum to %.9g; they must sum to 1 within %g. To "
          "accept rounded ones, raise the setting row_tolerance",
          table.Find("next") ? "of the rows with these keys " : "", sum,
          tolerance));
}

}  // namespace

absl::StatusOr<ChanceTable> ChanceTable::Read(const Table& table,
                                              absl::Span<const KeyColumn> keys,
                                              KeyColumn moving,
                                              double row_tolerance,
                                              KeyNames* names) {
  const bool down = table.Find("next") || table.Find("probability");
  const std::vector<int> columns = ValueColumns(table, keys);
  Names& targets = names->names[moving];
  if (targets.size() == 0 && down) {
    WCDP_RETURN_IF_ERROR(names->TakeFromFirst(moving, {&table}));
    WCDP_ASSIGN_OR_RETURN(const int next, table.Require("next"));
    if (targets.size() == 0)
      WCDP_RETURN_IF_ERROR(table.AddNames(next, &targets));
  } else if (targets.size() == 0) {
    for (const int column : columns) targets.Add(table.headings()[column]);
  }
  if (names->rules[moving].empty())
    names->rules[moving] =
        absl::StrCat("is no next ", kKeyHeadings[moving], " of ", table.name());

  Names valid = down ? Names{"next", "probability"} : targets;
  for (const KeyColumn key : keys) valid.Add(kKeyHeadings[key]);
  WCDP_RETURN_IF_ERROR(
      table.AllowOnly(valid, down ? "is unknown" : names->rules[moving]));
  std::vector<int> next;
  next.reserve(columns.size());
  for (const int column : columns)
    next.push_back(targets.Find(table.headings()[column]).value_or(kAnyName));

  ChanceTable read;
  WCDP_ASSIGN_OR_RETURN(read.rows, KeyedRows::Read(table, keys, *names, down));
  for (int entry = 0; entry < read.rows.size(); ++entry) {
    const std::vector<int>& rows = read.rows.rows(entry);
    WCDP_ASSIGN_OR_RETURN(
        read.chances.emplace_back(),
        down ? ReadDown(table, rows, targets, names->rules[moving])
             : ReadAcross(table, rows[0], columns, next));
    WCDP_RETURN_IF_ERROR(
        SortAndCheck(table, rows[0], row_tolerance, &read.chances.back()));
  }
  return read;
}

}  // namespace wcdp
