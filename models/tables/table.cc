#include "models/tables/table.h"

#include <algorithm>
#include <cmath>
#include <compare>
#include <cstdint>
#include <iterator>
#include <map>
#include <utility>

#include "absl/algorithm/container.h"
#include "absl/strings/match.h"
#include "absl/strings/str_format.h"

namespace wcdp {
namespace {

// The header must be among so many first rows that are not empty.
constexpr int kHeaderRows = 50;

// A, B, ..., Z, AA, and so on.
std::string ColumnLetters(int place) {
  const char last = static_cast<char>('A' + place % 26);
  return place < 26 ? std::string(1, last)
                    : ColumnLetters(place / 26 - 1) + last;
}

bool HeadsNotes(absl::string_view heading) {
  return absl::StartsWith(heading, "#") ||
         Names{"note", "notes", "comment", "comments", "remark", "remarks"}
             .Find(heading);
}

absl::string_view CellAt(const CsvRow& row, int place) {
  return place < row.cells.size() ? absl::string_view(row.cells[place]) : "";
}

// The greater is the likelier.
struct HeaderRank {
  // NOLINTNEXTLINE(modernize-use-nullptr): it misreads a defaulted comparison.
  auto operator<=>(const HeaderRank&) const = default;

  int expected_headings = -1;
  // A title may repeat a heading, but seldom has a second cell.
  bool several_cells = false;
  int minus_row = 0;
};

HeaderRank FindHeader(const std::vector<CsvRow>& rows, const Names& expected) {
  HeaderRank best;
  for (int row = 0; row < std::min<int>(kHeaderRows, rows.size()); ++row) {
    int known = 0, filled = 0;
    for (const std::string& cell : rows[row].cells) {
      known += expected.Find(cell) ? 1 : 0;
      filled += cell.empty() ? 0 : 1;
    }
    best = std::max(best, {known, filled > 1, -row});
  }
  return best;
}

// With one column all do as well, and a tab leaves 1,800,000 whole.
char FindSeparator(const std::string& text, const Names& expected) {
  char best = ',';
  HeaderRank best_rank;
  for (const char separator : {'\t', ';', ','}) {
    const auto top = SplitCsv(text, separator, kHeaderRows);
    // A quote that is left open is reported once the separator is known.
    if (!top.ok()) continue;
    if (const HeaderRank rank = FindHeader(*top, expected); rank > best_rank) {
      best = separator;
      best_rank = rank;
    }
  }
  return best;
}

// 1 if it can only be read with a decimal point, and -1 if only with a comma.
int VoteForPoint(absl::string_view cell) {
  if (cell.find_first_of(".,") == absl::string_view::npos) return 0;
  return (ParseShownNumber(cell, DecimalMark::kPoint) ? 1 : 0) -
         (ParseShownNumber(cell, DecimalMark::kComma) ? 1 : 0);
}

}  // namespace

absl::StatusOr<Table> Table::Read(TableSource source, const Names& expected) {
  Table table;
  table.name_ = std::move(source.name);
  std::vector<CsvRow> rows;
  if (const std::string* text = std::get_if<std::string>(&source.content)) {
    table.separator_ = FindSeparator(*text, expected);
    WCDP_ASSIGN_OR_RETURN(rows,
                          At(table.name_, SplitCsv(*text, table.separator_)));
  } else {
    rows = std::get<std::vector<CsvRow>>(std::move(source.content));
  }
  if (rows.empty()) return BadInput(table.name_, " is empty");
  const auto header = rows.begin() - FindHeader(rows, expected).minus_row;
  WCDP_RETURN_IF_ERROR(table.TakeHeader(*header));
  for (auto title = rows.begin(); title != header; ++title)
    WCDP_RETURN_IF_ERROR(table.CheckTitle(*title));
  table.rows_.assign(std::make_move_iterator(header + 1),
                     std::make_move_iterator(rows.end()));
  if (int64_t{table.rows()} * table.headings_.size() > kMostCells)
    return BadInput(table.name_, " has more than the limit of ", kMostCells,
                    " cells");
  WCDP_RETURN_IF_ERROR(table.CheckUnderHeadings(*header));
  std::erase_if(table.rows_, [&](const CsvRow& row) {
    // A row of dashes rules a line, though a dash among numbers is 0.
    return absl::c_all_of(table.places_, [&](int place) {
      return CellAt(row, place).find_first_not_of('-') == std::string::npos;
    });
  });
  if (table.rows_.empty())
    return table.Error(kHeader, kWholeRow, "there is no row under this header");
  return table;
}

absl::Status Table::TakeHeader(const CsvRow& header) {
  header_number_ = header.number;
  for (int place = 0; place < header.cells.size(); ++place) {
    const std::string& heading = header.cells[place];
    if (heading.empty() || HeadsNotes(heading)) continue;
    if (const int column = headings_.Add(heading); column < places_.size())
      return Error(kHeader, column, "column ", ColumnLetters(place),
                   " has the same heading");
    places_.push_back(place);
  }
  return absl::OkStatus();
}

// Sorting a whole sheet can move its header down, and those rows must not be
// lost. A title with a comma in it has two cells too.
absl::Status Table::CheckTitle(const CsvRow& title) const {
  if (places_.empty() ||
      absl::c_any_of(places_,
                     [&](int place) { return CellAt(title, place).empty(); }) ||
      (places_.size() <= 2 &&
       !ParseShownNumber(CellAt(title, places_.back()), DecimalMark::kPoint)))
    return absl::OkStatus();
  return BadInput(name_, ", row ", title.number,
                  ": this looks like data, but the header is below it, in row ",
                  header_number_);
}

absl::Status Table::CheckUnderHeadings(const CsvRow& header) const {
  for (const CsvRow& row : rows_) {
    for (int place = 0; place < row.cells.size(); ++place) {
      if (row.cells[place].empty() || !CellAt(header, place).empty()) continue;
      return BadInput(
          name_, ", row ", row.number, ", column ", ColumnLetters(place), ": ",
          Quoted(row.cells[place]), " is under no heading of row ",
          header_number_,
          separator_ == ',' && place >= header.cells.size()
              ? "; in a file, a cell with a comma in it needs quotes"
              : "");
    }
  }
  return absl::OkStatus();
}

void Table::AgreeOnDecimalMarks(absl::Span<Table* const> tables,
                                const Names& columns_of_names) {
  std::map<char, int64_t> votes;
  for (const Table* table : tables) {
    for (int column = 0; column < table->headings_.size(); ++column) {
      if (columns_of_names.Find(table->headings_[column])) continue;
      for (int row = 0; row < table->rows(); ++row)
        votes[table->separator_] += VoteForPoint(table->cell(row, column));
    }
  }
  for (Table* table : tables) {
    int64_t lead = votes[table->separator_];
    // One column shows no separator, so it goes with all the others.
    if (lead == 0 && table->headings_.size() == 1) {
      for (const auto& [separator, own] : votes) lead += own;
    }
    // Where the comma is the decimal mark, it seldom separates cells.
    if (lead != 0 || table->separator_ == ',')
      table->mark_ = lead < 0 ? DecimalMark::kComma : DecimalMark::kPoint;
  }
}

absl::StatusOr<int> Table::Require(absl::string_view heading) const {
  if (const std::optional<int> column = Find(heading)) return *column;
  return Error(kHeader, kWholeRow, "there is no column ", Quoted(heading),
               headings_.IsNear(heading) ? headings_.Suggestion(heading) : "");
}

absl::Status Table::AllowOnly(const Names& valid,
                              absl::string_view rule) const {
  for (int column = 0; column < headings_.size(); ++column) {
    if (!valid.Find(headings_[column]))
      return Error(kHeader, column, "this heading ", rule,
                   valid.Suggestion(headings_[column]),
                   ". A column is left out if its heading begins with #");
  }
  return absl::OkStatus();
}

absl::string_view Table::cell(int row, int column) const {
  return CellAt(rows_[row], places_[column]);
}

absl::StatusOr<absl::string_view> Table::Text(int row, int column) const {
  if (cell(row, column).empty()) return Error(row, column, "the cell is empty");
  return cell(row, column);
}

absl::StatusOr<double> Table::Number(int row, int column, double least,
                                     double most) const {
  WCDP_ASSIGN_OR_RETURN(const absl::string_view text, Text(row, column));
  const std::optional<double> with_point =
                                  ParseShownNumber(text, DecimalMark::kPoint),
                              with_comma =
                                  ParseShownNumber(text, DecimalMark::kComma);
  if (!with_point && !with_comma)
    return Error(row, column, Quoted(text), " is not a number");
  if (!mark_ && with_point && with_comma && with_point != with_comma)
    return Error(
        row, column, Quoted(text),
        absl::StrFormat(" could mean %.15g or %.15g, and no other number shows "
                        "which; write it without a separator for thousands, or "
                        "with another decimal",
                        *with_point, *with_comma));
  const std::optional<double> value =
      mark_ == DecimalMark::kComma || (!mark_ && with_comma) ? with_comma
                                                             : with_point;
  if (!value)
    return Error(row, column, Quoted(text),
                 " is ambiguous, since the other numbers have a decimal ",
                 with_point ? "comma" : "point");
  if (*value < least || *value > most)
    return Error(
        row, column, Quoted(text),
        absl::StrFormat(" is out of range; it must be from %.15g to %.15g",
                        least, most));
  return *value;
}

absl::StatusOr<int> Table::Whole(int row, int column, int least,
                                 int most) const {
  WCDP_ASSIGN_OR_RETURN(const double value, Number(row, column, least, most));
  if (value != std::floor(value))
    return Error(row, column, Quoted(cell(row, column)),
                 " is not a whole number");
  return static_cast<int>(value);
}

absl::StatusOr<int> Table::OneOf(int row, int column, const Names& names,
                                 absl::string_view rule) const {
  WCDP_ASSIGN_OR_RETURN(const absl::string_view text, Text(row, column));
  if (const std::optional<int> number = names.Find(text)) return *number;
  return Error(row, column, Quoted(text), " ", rule, names.Suggestion(text));
}

absl::Status Table::AddNames(int column, Names* names) const {
  for (int row = 0; row < rows(); ++row) {
    WCDP_ASSIGN_OR_RETURN(const absl::string_view text, Text(row, column));
    names->Add(text);
  }
  return absl::OkStatus();
}

std::string Table::PlaceOf(int row, int column) const {
  std::string place = absl::StrCat(name_, ", row ", RowNumber(row));
  if (column != kWholeRow)
    absl::StrAppend(&place, ", column ", ColumnLetters(places_[column]), " ",
                    Quoted(headings_[column]));
  return place;
}

}  // namespace wcdp
