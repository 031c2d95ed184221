#ifndef WCDP_CLI_HOST_H_
#define WCDP_CLI_HOST_H_

#include <string>

#include "absl/flags/flag.h"
#include "absl/status/status.h"
#include "cli/arguments.h"
#include "experiments/render/result_sheet.h"
#include "experiments/run/runner.h"
#include "models/common/status_macros.h"

namespace wcdp {

// Where a command runs. Under MPI every rank runs it, and one reports.
struct Host {
  Executor executor = RunOnThreads;
  bool reports = true;
};

// Writes to standard output, if this process reports.
absl::Status Print(const Host& host, const std::string& text);

// The same to standard error, after the program's name.
void Warn(const Host& host, const std::string& text);

// To the file that --out names, or else to standard output.
absl::Status Deliver(const Host& host, const std::string& content);

// A result table or a sheet, in the format that --format names.
template <typename Content>
absl::Status PrintRendered(const Host& host, const Content& content) {
  WCDP_ASSIGN_OR_RETURN(const std::string text,
                        Render(content, absl::GetFlag(FLAGS_format)));
  return Print(host, text);
}

// Warns of the table's contradictions.
void WarnOf(const Host& host, const ResultTable& table);

// Warns of them, and prints it.
absl::Status PrintTable(const Host& host, const ResultTable& table);

}  // namespace wcdp

#endif  // WCDP_CLI_HOST_H_
