#include "experiments/run/catalog.h"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <utility>

#include "absl/algorithm/container.h"
#include "absl/strings/str_join.h"
#include "experiments/run/task.h"
#include "models/common/message_file.h"
#include "models/common/status_macros.h"
#include "models/common/text_file.h"
#include "models/tables/table_files.h"

namespace wcdp {

namespace fs = std::filesystem;

std::string EnvironmentVariable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

std::string LocateDataFolder(const std::string& chosen) {
  return chosen.empty() ? EnvironmentVariable("WCDP_DATA_DIR") : chosen;
}

absl::StatusOr<std::string> LocateRoot(const std::string& chosen) {
  for (const std::string& given : {chosen, EnvironmentVariable("WCDP_ROOT")}) {
    if (given.empty()) continue;
    if (IsFolder(given + "/experiments")) return given;
    return BadInput("the root '", given, "' has no experiments folder");
  }
  std::error_code error;
  const fs::path program = fs::read_symlink("/proc/self/exe", error);
  const std::vector<fs::path> candidates = {
      EnvironmentVariable("BUILD_WORKSPACE_DIRECTORY"), ".",
      program.parent_path().parent_path() / "share/wcdp",
      program.string() + ".runfiles/wcdp",
      // Newer Bazels call the main repository so.
      program.string() + ".runfiles/_main"};
  for (const fs::path& folder : candidates) {
    // A user's own project may well have folders called experiments and
    // results.
    if (!folder.empty() && IsFolder(folder / "experiments/ye_zhu_zhou"))
      return folder.string();
  }
  return BadInput(
      "cannot find wcdp's experiments; give their parent folder as --root");
}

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

absl::StatusOr<Plan> LoadCases(const std::string& root,
                               const std::string& name_or_path,
                               const std::string& data_folder,
                               const Overrides& overrides) {
  WCDP_ASSIGN_OR_RETURN(Plan plan,
                        LoadPlan(root, name_or_path, data_folder, overrides));
  std::vector<std::string> cases;
  for (const Experiment::Case& entry : plan.experiment.cases())
    cases.push_back(entry.name());
  for (const std::string& name : overrides.cases) {
    if (!absl::c_linear_search(cases, name))
      return BadInput("cases has '", name,
                      "', which is none of: ", absl::StrJoin(cases, ", "));
  }
  return plan;
}

absl::StatusOr<ModelDefinition> LoadInstance(const std::string& root,
                                             const std::string& name_or_path,
                                             const std::string& data_folder,
                                             const Overrides& overrides,
                                             int instance) {
  WCDP_ASSIGN_OR_RETURN(const Plan plan,
                        LoadCases(root, name_or_path, data_folder, overrides));
  if (instance < 0 || instance >= plan.num_tasks())
    return BadInput("instance is ", instance, "; it must be from 0 to ",
                    plan.num_tasks() - 1);
  return ProblemOfTask(plan, instance);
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
