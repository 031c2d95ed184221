#ifndef WCDP_MODELS_TABLES_READ_FRAME_H_
#define WCDP_MODELS_TABLES_READ_FRAME_H_

#include <optional>

#include "absl/status/statusor.h"
#include "models/finite/problem.pb.h"
#include "models/tables/keyed_rows.h"
#include "models/tables/table_set.h"

namespace wcdp {

// All of a problem but its projects: its settings, its signal, its periods and
// its budgets. Gives `names` the signals and the periods. A `row_tolerance`
// takes the place of the setting.
absl::StatusOr<Problem> ReadFrame(const TableSet& tables,
                                  std::optional<double> row_tolerance,
                                  KeyNames* names);

}  // namespace wcdp

#endif  // WCDP_MODELS_TABLES_READ_FRAME_H_
