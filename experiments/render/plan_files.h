#ifndef WCDP_EXPERIMENTS_RENDER_PLAN_FILES_H_
#define WCDP_EXPERIMENTS_RENDER_PLAN_FILES_H_

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "experiments/render/plan_tables.h"

namespace wcdp {

// Refuses a folder that holds a problem's tables, since both have a
// budgets.csv.
absl::Status CheckPlanFolder(const std::string& folder);

// Writes the three tables and the page there.
absl::Status WritePlanFiles(const std::string& folder,
                            const std::vector<PlanTable>& tables,
                            const std::string& page);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RENDER_PLAN_FILES_H_
