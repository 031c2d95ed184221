#ifndef WCDP_EXPERIMENTS_RENDER_PLAN_WORK_H_
#define WCDP_EXPERIMENTS_RENDER_PLAN_WORK_H_

#include <string>

#include "experiments/render/sheet.h"
#include "models/finite/problem.pb.h"
#include "solvers/outlook/outlook.h"

namespace wcdp {

// The part of plan.html that says what to do in the first period.
std::string WorkSection(const Problem& problem, const Outlook& outlook);

// A table that is closed until the reader opens it.
std::string FoldedTable(const std::string& summary, const Sheet& sheet);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RENDER_PLAN_WORK_H_
