#ifndef WCDP_CLI_ENVIRONMENT_H_
#define WCDP_CLI_ENVIRONMENT_H_

#include <string>

#include "absl/status/statusor.h"

namespace wcdp {

// Moves to the caller's directory if `bazel run` started us, so that relative
// paths mean what the user meant.
void EnterCallersDirectory();

// The folder with experiments/ and results/: --root, $WCDP_ROOT, the workspace
// of `bazel run`, the current directory, the installed copy, or the runfiles.
absl::StatusOr<std::string> FindRoot();

// --data_dir or $WCDP_DATA_DIR; empty if neither is set.
std::string DataFolder();

std::string HostName();

// The commit that the root has checked out, or "unknown".
std::string Revision(const std::string& root);

}  // namespace wcdp

#endif  // WCDP_CLI_ENVIRONMENT_H_
