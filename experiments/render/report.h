#ifndef WCDP_EXPERIMENTS_RENDER_REPORT_H_
#define WCDP_EXPERIMENTS_RENDER_REPORT_H_

#include <string>
#include <vector>

#include "experiments/result.pb.h"

namespace wcdp {

// One page that needs no script and no network: verdicts for each paper, then
// each table with its plots. A table's paper is its folder.
std::string HtmlReport(const std::vector<ResultTable>& tables);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RENDER_REPORT_H_
