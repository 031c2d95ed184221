#include "cli/environment.h"

#include <unistd.h>

#include <array>
#include <filesystem>

#include "absl/flags/flag.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "cli/arguments.h"
#include "experiments/run/catalog.h"
#include "models/common/text_file.h"

namespace wcdp {
namespace {

namespace fs = std::filesystem;

std::string FirstLine(const std::string& path) {
  const absl::StatusOr<std::string> text = ReadBytes(path);
  return text.ok() ? text->substr(0, text->find('\n')) : "";
}

}  // namespace

void EnterCallersDirectory() {
  std::error_code error;
  if (const std::string folder = EnvironmentVariable("BUILD_WORKING_DIRECTORY");
      !folder.empty())
    fs::current_path(folder, error);
}

absl::StatusOr<std::string> FindRoot() {
  return LocateRoot(absl::GetFlag(FLAGS_root));
}

std::string DataFolder() {
  return LocateDataFolder(absl::GetFlag(FLAGS_data_dir));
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
