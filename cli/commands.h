#ifndef WCDP_CLI_COMMANDS_H_
#define WCDP_CLI_COMMANDS_H_

#include "absl/status/status.h"
#include "cli/arguments.h"
#include "cli/host.h"

namespace wcdp {

// The commands on experiments and their tables. Each is described in
// command_line.cc. Aborted means that a check failed.
absl::Status ListCommand(const Arguments& arguments, const Host& host);
absl::Status RunCommand(const Arguments& arguments, const Host& host);
absl::Status RegenerateCommand(const Arguments& arguments, const Host& host);
absl::Status VerifyCommand(const Arguments& arguments, const Host& host);
absl::Status ShowCommand(const Arguments& arguments, const Host& host);
absl::Status DiffCommand(const Arguments& arguments, const Host& host);
absl::Status PlotCommand(const Arguments& arguments, const Host& host);
absl::Status ReportCommand(const Arguments& arguments, const Host& host);

}  // namespace wcdp

#endif  // WCDP_CLI_COMMANDS_H_
