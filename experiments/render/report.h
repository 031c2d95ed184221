#ifndef WCDP_EXPERIMENTS_RENDER_REPORT_H_
#define WCDP_EXPERIMENTS_RENDER_REPORT_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "experiments/result.pb.h"

namespace wcdp {

// One page that needs no script and no network. It opens with each suite's
// ranking and the main paper's two tables. Then come the verdicts for each
// paper, and the other tables with their plots, by paper. A table's paper is
// its folder.
absl::StatusOr<std::string> HtmlReport(const std::vector<ResultTable>& tables);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RENDER_REPORT_H_
