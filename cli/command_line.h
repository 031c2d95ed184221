#ifndef WCDP_CLI_COMMAND_LINE_H_
#define WCDP_CLI_COMMAND_LINE_H_

#include <string>
#include <vector>

#include "cli/commands.h"

namespace wcdp {

// Runs `wcdp WORDS...`. Returns 0 on success, 1 if a check or a computation
// failed, and 2 for bad input or usage.
int RunCommandLine(const std::vector<std::string>& words,
                   const Host& host = {});

}  // namespace wcdp

#endif  // WCDP_CLI_COMMAND_LINE_H_
