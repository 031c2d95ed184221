#include "models/tables/table_files.h"

#include <filesystem>
#include <set>
#include <utility>

#include "absl/strings/match.h"
#include "models/common/status_macros.h"
#include "models/common/text_file.h"
#include "models/tables/read_tables.h"
#include "models/tables/table_set.h"

namespace wcdp {

bool IsFolder(const std::string& path) {
  std::error_code missing;
  return std::filesystem::is_directory(path, missing);
}

bool NamesTableFile(const std::string& path) {
  return absl::EndsWithIgnoreCase(path, ".csv") ||
         absl::EndsWithIgnoreCase(path, ".tsv");
}

absl::StatusOr<TableSource> ReadTableFile(const std::string& path,
                                          const std::string& name) {
  std::error_code no_size;
  if (std::filesystem::file_size(path, no_size) > kLargestTableBytes &&
      !no_size)
    return BadInput(name, ": larger than the limit of ",
                    kLargestTableBytes >> 20, " MiB for a table");
  WCDP_ASSIGN_OR_RETURN(const std::string bytes, ReadBytes(path));
  WCDP_ASSIGN_OR_RETURN(std::string text, At(name, DecodeText(bytes)));
  return TableSource{name, std::move(text)};
}

absl::StatusOr<std::vector<TableSource>> ListTableFiles(
    const std::string& folder) {
  std::set<std::string> names;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end;
       !error && entry != end; entry.increment(error)) {
    const std::string name = entry->path().filename();
    // Editors and archives leave hidden files beside the real ones.
    if (name[0] != '.' && name[0] != '~' && NamesTableFile(name))
      names.insert(name);
  }
  if (error) return BadInput(error.message());
  std::vector<TableSource> sources;
  for (const std::string& name : names) {
    sources.push_back({name});
    if (!TableSet::Takes(name)) continue;
    WCDP_ASSIGN_OR_RETURN(
        sources.back(),
        ReadTableFile(std::filesystem::path(folder) / name, name));
  }
  return sources;
}

absl::StatusOr<Problem> ReadTableFolder(const std::string& folder,
                                        std::optional<double> row_tolerance) {
  WCDP_ASSIGN_OR_RETURN(std::vector<TableSource> sources,
                        At(folder, ListTableFiles(folder)));
  return At(folder, ReadTables(std::move(sources), row_tolerance));
}

}  // namespace wcdp
