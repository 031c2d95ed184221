#include "cli/environment.h"

#include <unistd.h>

#include <array>
#include <cstdlib>
#include <filesystem>
#include <vector>

#include "absl/flags/flag.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "cli/arguments.h"
#include "models/common/status_macros.h"
#include "models/common/text_file.h"

namespace wcdp {
namespace {

namespace fs = std::filesystem;

std::string Variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

bool IsFolder(const fs::path& path) {
  std::error_code error;
  return fs::is_directory(path, error);
}

std::string FirstLine(const std::string& path) {
  const absl::StatusOr<std::string> text = ReadBytes(path);
  return text.ok() ? text->substr(0, text->find('\n')) : "";
}

}  // namespace

void EnterCallersDirectory() {
  std::error_code error;
  if (const std::string folder = Variable("BUILD_WORKING_DIRECTORY");
      !folder.empty())
    fs::current_path(folder, error);
}

absl::StatusOr<std::string> FindRoot() {
  for (const std::string& chosen :
       {absl::GetFlag(FLAGS_root), Variable("WCDP_ROOT")}) {
    if (chosen.empty()) continue;
    if (IsFolder(chosen + "/experiments")) return chosen;
    return BadInput("the root '", chosen, "' has no experiments folder");
  }
  std::error_code error;
  const fs::path program = fs::read_symlink("/proc/self/exe", error);
  const std::vector<fs::path> candidates = {
      Variable("BUILD_WORKSPACE_DIRECTORY"), ".",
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

std::string DataFolder() {
  const std::string flag = absl::GetFlag(FLAGS_data_dir);
  return flag.empty() ? Variable("WCDP_DATA_DIR") : flag;
}

std::string HostName() {
  std::array<char, 256> name = {};
  return gethostname(name.data(), name.size() - 1) == 0 ? name.data()
                                                        : "unknown";
}

std::string Revision(const std::string& root) {
  std::string head = FirstLine(root + "/.git/HEAD");
  absl::string_view branch = head;
  if (!absl::ConsumePrefix(&branch, "ref: "))
    return head.empty() ? "unknown" : head;
  if (std::string commit = FirstLine(absl::StrCat(root, "/.git/", branch));
      !commit.empty())
    return commit;
  const std::string packed = ReadBytes(root + "/.git/packed-refs").value_or("");
  for (absl::string_view line : absl::StrSplit(packed, '\n')) {
    if (absl::ConsumeSuffix(&line, absl::StrCat(" ", branch)))
      return std::string(line);
  }
  return "unknown";
}

}  // namespace wcdp
