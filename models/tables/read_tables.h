#ifndef WCDP_MODELS_TABLES_READ_TABLES_H_
#define WCDP_MODELS_TABLES_READ_TABLES_H_

#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "models/finite/problem.pb.h"
#include "models/tables/table.h"

namespace wcdp {

// Reads the tables of docs/tables.md. A `row_tolerance` takes the place of
// their own. The problem has yet to be checked as a whole, by Model::Create.
absl::StatusOr<Problem> ReadTables(
    std::vector<TableSource> sources,
    std::optional<double> row_tolerance = std::nullopt);

}  // namespace wcdp

#endif  // WCDP_MODELS_TABLES_READ_TABLES_H_
