#ifndef WCDP_CLI_ARGUMENTS_H_
#define WCDP_CLI_ARGUMENTS_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/flags/declare.h"
#include "absl/status/statusor.h"
#include "experiments/run/plan.h"

ABSL_DECLARE_FLAG(std::vector<std::string>, balances);
ABSL_DECLARE_FLAG(std::string, certificate);
ABSL_DECLARE_FLAG(std::string, data_dir);
ABSL_DECLARE_FLAG(std::string, format);
ABSL_DECLARE_FLAG(std::string, method);
ABSL_DECLARE_FLAG(std::vector<std::string>, methods);
ABSL_DECLARE_FLAG(std::string, out);
ABSL_DECLARE_FLAG(std::string, period);
ABSL_DECLARE_FLAG(std::string, preset);
ABSL_DECLARE_FLAG(std::string, root);
ABSL_DECLARE_FLAG(std::string, signal);
ABSL_DECLARE_FLAG(std::string, states);
ABSL_DECLARE_FLAG(std::string, table);
ABSL_DECLARE_FLAG(bool, verbose);

namespace wcdp {

// Among a command's flags, stands for one flag for each field of Settings.
inline constexpr char kSettingsFlags[] = "SETTING";

struct Arguments {
  std::vector<std::string> operands;
  Overrides overrides;
  // 0 if --threads was not given.
  int threads = 0;
  std::optional<double> fail_beyond;
};

// Sets the flags in `words`, which must be among `allowed` or the common ones.
// Abseil's own parser would exit 1 on a mistake, and
// cannot tell one command's flags from another's.
absl::StatusOr<Arguments> ParseArguments(
    const std::vector<std::string>& words,
    const std::vector<std::string>& allowed);

// A line of help for each of those flags. `formats`, unless empty, says what
// --format takes.
std::string DescribeFlags(const std::vector<std::string>& allowed,
                          const std::string& formats);

}  // namespace wcdp

#endif  // WCDP_CLI_ARGUMENTS_H_
