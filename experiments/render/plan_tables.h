#ifndef WCDP_EXPERIMENTS_RENDER_PLAN_TABLES_H_
#define WCDP_EXPERIMENTS_RENDER_PLAN_TABLES_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "experiments/render/data_writer.h"
#include "models/finite/problem.pb.h"
#include "solvers/outlook/outlook.h"

namespace wcdp {

struct PlanTable {
  // Without an extension.
  std::string name;
  std::string text;
};

// work_list, by_period and budgets, which docs/plans.md describes.
absl::StatusOr<std::vector<PlanTable>> PlanTables(const Problem& problem,
                                                  const Outlook& outlook,
                                                  DataWriter::Format format);

// "cost" or "reward".
std::string AmountWord(const Outlook& outlook);

// With "end" for what comes after the last period.
std::string ForecastPeriodLabel(const Problem& problem, int period);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RENDER_PLAN_TABLES_H_
