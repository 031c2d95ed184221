#ifndef WCDP_MODELS_COMMON_CSV_H_
#define WCDP_MODELS_COMMON_CSV_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace wcdp {

// In one table, counting empty ones that have others to their right.
inline constexpr int kMostCells = 10'000'000;

// A row that is not empty.
struct CsvRow {
  // From 1, as a spreadsheet shows it.
  int number;
  // Without outer blanks, and up to the last that is not empty.
  std::vector<std::string> cells;
};

// Trims the cells, and appends them as a row unless all are empty.
void AddCsvRow(int number, std::vector<std::string> cells,
               std::vector<CsvRow>* rows);

// Splits text from DecodeText, with the quoting of RFC 4180. It stops after
// `most_rows`.
absl::StatusOr<std::vector<CsvRow>> SplitCsv(absl::string_view text,
                                             char separator,
                                             int most_rows = kMostCells);

}  // namespace wcdp

#endif  // WCDP_MODELS_COMMON_CSV_H_
