#ifndef WCDP_MODELS_TABLES_TABLE_H_
#define WCDP_MODELS_TABLES_TABLE_H_

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "absl/types/span.h"
#include "models/common/check_ranges.h"
#include "models/common/csv.h"
#include "models/common/names.h"
#include "models/common/status_macros.h"
#include "models/tables/number_text.h"

namespace wcdp {

// A table as it comes: the text of a CSV file, or the cells of a sheet.
struct TableSource {
  // Such as "actions.csv". Errors begin with it.
  std::string name;
  std::variant<std::string, std::vector<CsvRow>> content;
};

// The rows under a header, without the title, the empty rows and the columns of
// notes. Every error names the place as the user's spreadsheet shows it.
class Table {
 public:
  // The header is the row near the top that has most of the `expected`
  // headings. That decides a file's separator too.
  static absl::StatusOr<Table> Read(TableSource source, const Names& expected);

  // Gives the tables that have one separator the decimal mark that most of
  // their numbers need. Only that can tell what 12,400 means.
  static void AgreeOnDecimalMarks(absl::Span<Table* const> tables,
                                  const Names& columns_of_names);

  const std::string& name() const { return name_; }
  int rows() const { return static_cast<int>(rows_.size()); }
  const Names& headings() const { return headings_; }
  std::optional<int> Find(absl::string_view heading) const {
    return headings_.Find(heading);
  }
  absl::StatusOr<int> Require(absl::string_view heading) const;
  // Refuses any other column. `rule` says what a heading may be.
  absl::Status AllowOnly(const Names& valid, absl::string_view rule) const;

  absl::string_view cell(int row, int column) const;
  // These refuse an empty cell.
  absl::StatusOr<absl::string_view> Text(int row, int column) const;
  absl::StatusOr<double> Number(int row, int column,
                                double least = -kLargestNumber,
                                double most = kLargestNumber) const;
  absl::StatusOr<int> Whole(int row, int column, int least, int most) const;
  // The number of one of these names. `rule` follows an unknown one.
  absl::StatusOr<int> OneOf(int row, int column, const Names& names,
                            absl::string_view rule) const;
  // All that a column has.
  absl::Status AddNames(int column, Names* names) const;

  // In place of a row, and of a column.
  static constexpr int kHeader = -1;
  static constexpr int kWholeRow = -1;
  template <typename... Parts>
  absl::Status Error(int row, int column, const Parts&... parts) const {
    return BadInput(PlaceOf(row, column), ": ", parts...);
  }
  int RowNumber(int row) const {
    return row == kHeader ? header_number_ : rows_[row].number;
  }

 private:
  absl::Status TakeHeader(const CsvRow& header);
  absl::Status CheckTitle(const CsvRow& title) const;
  absl::Status CheckUnderHeadings(const CsvRow& header) const;
  std::string PlaceOf(int row, int column) const;

  std::string name_;
  // A sheet counts as separated by commas.
  char separator_ = ',';
  // Absent if no number shows it.
  std::optional<DecimalMark> mark_;
  int header_number_ = 0;
  Names headings_;
  // By column: its place among a row's cells.
  std::vector<int> places_;
  std::vector<CsvRow> rows_;
};

}  // namespace wcdp

#endif  // WCDP_MODELS_TABLES_TABLE_H_
