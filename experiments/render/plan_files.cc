#include "experiments/render/plan_files.h"

#include <filesystem>

#include "absl/strings/match.h"
#include "models/common/status_macros.h"
#include "models/common/text_file.h"

namespace wcdp {
namespace {

bool IsFromAPlan(const std::string& budgets_file) {
  const absl::StatusOr<std::string> bytes = ReadBytes(budgets_file);
  return bytes.ok() && absl::StrContains(*bytes, "change_standard_error");
}

}  // namespace

absl::Status CheckPlanFolder(const std::string& folder) {
  std::error_code error;
  if (!std::filesystem::exists(folder, error)) return absl::OkStatus();
  if (!std::filesystem::is_directory(folder, error))
    return BadInput(folder, " is a file; a plan needs a folder");
  for (std::filesystem::directory_iterator entry(folder, error), end;
       !error && entry != end; entry.increment(error)) {
    if (absl::EqualsIgnoreCase(entry->path().filename().string(),
                               "budgets.csv") &&
        !IsFromAPlan(entry->path()))
      return BadInput("the plan would overwrite ", entry->path().string(),
                      ", which is not from a plan; give another folder");
    if (absl::EqualsIgnoreCase(entry->path().stem().string(), "transitions"))
      return BadInput(
          folder, " holds a problem's tables; give the plan another folder");
  }
  return absl::OkStatus();
}

absl::Status WritePlanFiles(const std::string& folder,
                            const std::vector<PlanTable>& tables,
                            const std::string& page) {
  WCDP_RETURN_IF_ERROR(CheckPlanFolder(folder));
  for (const auto& [name, text] : tables)
    WCDP_RETURN_IF_ERROR(
        WriteFileAtomically(absl::StrCat(folder, "/", name, ".csv"), text));
  return WriteFileAtomically(folder + "/plan.html", page);
}

}  // namespace wcdp
