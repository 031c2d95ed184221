#ifndef WCDP_CLI_COMMANDS_H_
#define WCDP_CLI_COMMANDS_H_

#include <string>

#include "absl/status/status.h"
#include "cli/arguments.h"
#include "experiments/run/runner.h"

namespace wcdp {

// Where a command runs. Under MPI every rank runs it, and one reports.
struct Host {
  Executor executor = RunOnThreads;
  bool reports = true;
};

// Writes to standard output, if this process reports.
absl::Status Print(const Host& host, const std::string& text);

// Each is described in command_line.cc. Aborted means that a check failed.
absl::Status ListCommand(const Arguments& arguments, const Host& host);
absl::Status RunCommand(const Arguments& arguments, const Host& host);
absl::Status RegenerateCommand(const Arguments& arguments, const Host& host);
absl::Status VerifyCommand(const Arguments& arguments, const Host& host);
absl::Status SolveCommand(const Arguments& arguments, const Host& host);
absl::Status IndicesCommand(const Arguments& arguments, const Host& host);
absl::Status ShowCommand(const Arguments& arguments, const Host& host);
absl::Status DiffCommand(const Arguments& arguments, const Host& host);
absl::Status PlotCommand(const Arguments& arguments, const Host& host);
absl::Status ReportCommand(const Arguments& arguments, const Host& host);

}  // namespace wcdp

#endif  // WCDP_CLI_COMMANDS_H_
