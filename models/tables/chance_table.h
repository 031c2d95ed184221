#ifndef WCDP_MODELS_TABLES_CHANCE_TABLE_H_
#define WCDP_MODELS_TABLES_CHANCE_TABLE_H_

#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/tables/keyed_rows.h"
#include "models/tables/table.h"

namespace wcdp {

// A table of transitions: with a column for each next name, or with the columns
// `next` and `probability`.
struct ChanceTable {
  struct Chance {
    int next;
    double probability;
    // Of the cell that names it.
    int row, column;
  };

  // The next names are those of the key `moving`. If there are none yet, they
  // are taken from the table.
  static absl::StatusOr<ChanceTable> Read(const Table& table,
                                          absl::Span<const KeyColumn> keys,
                                          KeyColumn moving,
                                          double row_tolerance,
                                          KeyNames* names);

  KeyedRows rows;
  // By entry: in rising order of `next`, and without zeros.
  std::vector<std::vector<Chance>> chances;
};

}  // namespace wcdp

#endif  // WCDP_MODELS_TABLES_CHANCE_TABLE_H_
