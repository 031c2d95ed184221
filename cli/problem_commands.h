#ifndef WCDP_CLI_PROBLEM_COMMANDS_H_
#define WCDP_CLI_PROBLEM_COMMANDS_H_

#include "absl/status/status.h"
#include "cli/arguments.h"
#include "cli/host.h"

namespace wcdp {

// The commands on a user's own problem. Each is described in command_line.cc.
absl::Status SolveCommand(const Arguments& arguments, const Host& host);
absl::Status PolicyCommand(const Arguments& arguments, const Host& host);
absl::Status PlanCommand(const Arguments& arguments, const Host& host);
absl::Status ExportCommand(const Arguments& arguments, const Host& host);
absl::Status IndicesCommand(const Arguments& arguments, const Host& host);

}  // namespace wcdp

#endif  // WCDP_CLI_PROBLEM_COMMANDS_H_
