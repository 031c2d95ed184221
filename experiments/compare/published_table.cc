#include "experiments/compare/published_table.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "models/common/status_macros.h"

namespace wcdp {
namespace {

constexpr double kNormalQuantile95 = 1.959964;

// Commas between quotes are text, and so are two quotes in a row.
std::vector<std::string> SplitCells(absl::string_view line) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (size_t i = 0; i < line.size(); ++i) {
    if (line[i] == ',' && !quoted) {
      cells.emplace_back();
    } else if (line[i] != '"') {
      cells.back() += line[i];
    } else if (quoted && line.substr(i + 1, 1) == "\"") {
      cells.back() += line[i++];
    } else {
      quoted = !quoted;
    }
  }
  for (std::string& cell : cells) absl::StripAsciiWhitespace(&cell);
  return cells;
}

absl::Status AddCell(absl::string_view column, const std::string& cell,
                     PrintedRow* row) {
  double value = 0;
  // An exponent would hide how many digits were printed.
  if (cell.find_first_not_of("+-.0123456789") != std::string::npos ||
      !absl::SimpleAtod(cell, &value) || !std::isfinite(value)) {
    return BadInput(column, " is '", cell,
                    "'; it must be a plain decimal number");
  }
  if (absl::ConsumeSuffix(&column, "_se")) {
    (*row)[std::string(column)].standard_error = value;
  } else if (absl::ConsumeSuffix(&column, "_ci95")) {
    (*row)[std::string(column)].standard_error = value / kNormalQuantile95;
  } else {
    PrintedValue& printed = (*row)[std::string(column)];
    const size_t point = cell.find('.');
    printed.text = cell;
    printed.value = value;
    printed.unit = point == std::string::npos
                       ? 1
                       : std::pow(10.0, 1.0 + point - cell.size());
  }
  return absl::OkStatus();
}

absl::Status AddRow(const std::vector<std::string>& columns,
                    const std::vector<std::string>& cells,
                    PublishedTable* table) {
  if (cells.size() != columns.size()) {
    return BadInput("has ", cells.size(), " cells, but the header has ",
                    columns.size());
  }
  if (table->contains(cells[0]))
    return BadInput("case '", cells[0], "' is repeated");
  auto& row = (*table)[cells[0]];
  for (int i = 1; i < cells.size(); ++i) {
    if (!cells[i].empty())
      WCDP_RETURN_IF_ERROR(AddCell(columns[i], cells[i], &row));
  }
  for (const auto& [column, printed] : row) {
    if (printed.text.empty())
      return BadInput(column, " has an error but no value");
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<PublishedTable> ParsePublishedTable(const std::string& text) {
  PublishedTable table;
  std::vector<std::string> columns;
  int number = 0;
  for (const absl::string_view line : absl::StrSplit(text, '\n')) {
    ++number;
    if (line.find_first_not_of(" \t,") == absl::string_view::npos ||
        line[0] == '#')
      continue;
    if (!columns.empty()) {
      WCDP_RETURN_IF_ERROR(At(absl::StrCat("line ", number),
                              AddRow(columns, SplitCells(line), &table)));
      continue;
    }
    columns = SplitCells(absl::AsciiStrToLower(line));
    if (columns[0] != "case") {
      return BadInput(
          "line ", number,
          ": the header must start with the column 'case', and use commas");
    }
    for (auto column = columns.begin(); column != columns.end(); ++column) {
      if (!column->empty() &&
          std::find(columns.begin(), column, *column) != column)
        return BadInput("line ", number, ": the column '", *column,
                        "' is repeated; capitals make no difference");
    }
  }
  return table;
}

}  // namespace wcdp
