#include "models/common/csv.h"

#include <optional>
#include <utility>

#include "absl/strings/strip.h"
#include "models/common/names.h"
#include "models/common/status_macros.h"

namespace wcdp {
namespace {

// Takes a cell off the front of `text`, up to its separator or its line's end.
// Nothing if its quotes are never closed.
std::optional<std::string> TakeCell(char separator, absl::string_view* text) {
  std::string cell;
  while (absl::ConsumePrefix(text, " ")) continue;
  for (bool first = true; absl::ConsumePrefix(text, "\""); first = false) {
    const size_t close = text->find('"');
    if (close == absl::string_view::npos) return std::nullopt;
    // Two quotes in a row stand for one.
    absl::StrAppend(&cell, first ? "" : "\"", text->substr(0, close));
    text->remove_prefix(close + 1);
  }
  size_t end = 0;
  while (end < text->size() && (*text)[end] != separator &&
         (*text)[end] != '\n')
    ++end;
  absl::StrAppend(&cell, text->substr(0, end));
  text->remove_prefix(end);
  return cell;
}

}  // namespace

void AddCsvRow(int number, std::vector<std::string> cells,
               std::vector<CsvRow>* rows) {
  for (std::string& cell : cells) cell = std::string(TrimBlanks(cell));
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  cells.shrink_to_fit();
  if (!cells.empty()) rows->push_back({number, std::move(cells)});
}

absl::StatusOr<std::vector<CsvRow>> SplitCsv(absl::string_view text,
                                             char separator, int most_rows) {
  std::vector<CsvRow> rows;
  size_t kept = 0;
  for (int number = 1; !text.empty() && rows.size() < most_rows; ++number) {
    std::vector<std::string> cells;
    do {
      std::optional<std::string> cell = TakeCell(separator, &text);
      if (!cell)
        return BadInput("row ", number, ": cell ", cells.size() + 1,
                        " opens a quote that is never closed");
      cells.push_back(*std::move(cell));
      if (kept + cells.size() > kMostCells)
        return BadInput("row ", number,
                        ": the table has more than the limit of ", kMostCells,
                        " cells");
    } while (absl::ConsumePrefix(&text, {&separator, 1}));
    absl::ConsumePrefix(&text, "\n");
    AddCsvRow(number, std::move(cells), &rows);
    if (!rows.empty() && rows.back().number == number)
      kept += rows.back().cells.size();
  }
  return rows;
}

}  // namespace wcdp
