#include "experiments/run/catalog.h"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "absl/algorithm/container.h"
#include "absl/strings/str_join.h"
#include "models/common/message_file.h"
#include "models/common/status_macros.h"
#include "models/common/text_file.h"

namespace wcdp {

namespace fs = std::filesystem;

std::vector<std::string> ListNames(const std::string& folder) {
  std::vector<std::string> names;
  std::error_code error;
  for (fs::recursive_directory_iterator entry(folder, error), end;
       !error && entry != end; entry.increment(error)) {
    const fs::path& path = entry->path();
    if (path.extension() == ".textproto" && path.stem().extension() != ".run") {
      names.push_back(path.lexically_relative(folder).replace_extension());
    }
  }
  std::sort(names.begin(), names.end());
  return names;
}

std::string DefinitionPath(const std::string& root, const std::string& name) {
  return TablePath(root + "/experiments", name);
}

std::string TablePath(const std::string& folder, const std::string& name) {
  return fs::path(folder) / (name + ".textproto");
}

absl::StatusOr<Plan> LoadPlan(const std::string& root,
                              const std::string& name_or_path,
                              const std::string& data_folder,
                              const Overrides& overrides) {
  const std::vector<std::string> names = root.empty()
                                             ? std::vector<std::string>()
                                             : ListNames(root + "/experiments");
  const bool named = absl::c_linear_search(names, name_or_path);
  const fs::path path =
      named ? DefinitionPath(root, name_or_path) : name_or_path;
  if (std::error_code error; !fs::exists(path, error)) {
    return BadInput("'", name_or_path,
                    "' is neither a file nor one of the experiments: ",
                    absl::StrJoin(names, ", "));
  }
  Experiment experiment;
  WCDP_RETURN_IF_ERROR(ReadMessage(path, &experiment));
  return MakePlan(named ? name_or_path : path.stem().string(), path,
                  std::move(experiment), {path.parent_path(), data_folder},
                  overrides);
}

absl::StatusOr<ResultTable> ReadTable(const std::string& path) {
  ResultTable table;
  WCDP_ASSIGN_OR_RETURN(const std::string bytes, ReadBytes(path));
  absl::StatusOr<std::string> text = DecodeText(bytes);
  // Tables from wcdp 1.0 may hold a file's name in a legacy code page.
  if (!text.ok() && bytes.starts_with("format_version: 1\n"))
    text = DecodeText(EscapeInvalidUtf8(bytes));
  WCDP_RETURN_IF_ERROR(At(path, text.status()));
  WCDP_RETURN_IF_ERROR(At(path, ParseMessage(*text, &table)));
  if (table.format_version() < 1)
    return BadInput(path, ": not a result table: it has no format_version");
  return table;
}

}  // namespace wcdp
