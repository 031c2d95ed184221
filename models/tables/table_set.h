#ifndef WCDP_MODELS_TABLES_TABLE_SET_H_
#define WCDP_MODELS_TABLES_TABLE_SET_H_

#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "models/tables/table.h"

namespace wcdp {

// The tables of one problem, which docs/tables.md describes.
struct TableSet {
  // Sources that are none of these are left out, unless one looks like a
  // misspelling of a table that is missing.
  static absl::StatusOr<TableSet> Read(std::vector<TableSource> sources);

  // Whether a file or a sheet of this name is one of them.
  static bool Takes(absl::string_view name);

  Table problem, projects, actions, transitions, budgets;
  std::optional<Table> states, signal;
};

// A table of projects on its own.
absl::StatusOr<Table> ReadProjectsTable(TableSource source);

}  // namespace wcdp

#endif  // WCDP_MODELS_TABLES_TABLE_SET_H_
