#ifndef WCDP_CLI_RUNNING_H_
#define WCDP_CLI_RUNNING_H_

#include <string>

#include "absl/status/statusor.h"
#include "cli/host.h"
#include "experiments/run/plan.h"
#include "solvers/outlook/outlook.h"
#include "solvers/solution.h"

namespace wcdp {

// Each shows its progress if standard error is a terminal.

// See RunOptions for `work_folder`.
absl::StatusOr<ResultTable> RunWithProgress(
    const Plan& plan, const Host& host, const std::string& work_folder = "");

// Saves its work as it goes, and writes the table's files in `folder`. With
// `keeps_other_rows`, a table must be there already, and have the plan's cases.
absl::StatusOr<ResultTable> RunAndSave(const Plan& plan, const Host& host,
                                       const std::string& folder,
                                       bool keeps_other_rows = false);

// The second if --out is given, and otherwise the first.
absl::StatusOr<ResultTable> RunToOut(const Plan& plan, const Host& host);

// For a plan of one task, whose solution is wanted rather than its table.
absl::StatusOr<Solution> SolveWithProgress(const Plan& plan, const Host& host,
                                           const ExactOptions& exact);

// See MakeOutlook.
absl::StatusOr<Outlook> OutlookWithProgress(const Problem& problem,
                                            const Solution& solution,
                                            const std::string& label,
                                            const Host& host);

}  // namespace wcdp

#endif  // WCDP_CLI_RUNNING_H_
