#ifndef WCDP_MODELS_TABLES_TABLE_FILES_H_
#define WCDP_MODELS_TABLES_TABLE_FILES_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "models/finite/problem.pb.h"
#include "models/tables/table.h"

namespace wcdp {

inline constexpr int64_t kLargestTableBytes = int64_t{64} << 20;

bool IsFolder(const std::string& path);
// Whether it ends in .csv or .tsv.
bool NamesTableFile(const std::string& path);

// Errors call it `name`.
absl::StatusOr<TableSource> ReadTableFile(const std::string& path,
                                          const std::string& name);

// The folder's files with such names. Only those that TableSet takes
// have their content.
absl::StatusOr<std::vector<TableSource>> ListTableFiles(
    const std::string& folder);

// ReadTables on those. Errors name the folder.
absl::StatusOr<Problem> ReadTableFolder(
    const std::string& folder,
    std::optional<double> row_tolerance = std::nullopt);

}  // namespace wcdp

#endif  // WCDP_MODELS_TABLES_TABLE_FILES_H_
