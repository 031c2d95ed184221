#ifndef WCDP_CLI_ACT_COMMAND_H_
#define WCDP_CLI_ACT_COMMAND_H_

#include "absl/status/status.h"
#include "cli/arguments.h"
#include "cli/host.h"

namespace wcdp {

absl::Status ActCommand(const Arguments& arguments, const Host& host);

}  // namespace wcdp

#endif  // WCDP_CLI_ACT_COMMAND_H_
