#ifndef WCDP_EXPERIMENTS_RENDER_PLAN_PAGE_H_
#define WCDP_EXPERIMENTS_RENDER_PLAN_PAGE_H_

#include <string>

#include "models/finite/problem.pb.h"
#include "solvers/outlook/outlook.h"

namespace wcdp {

// plan.html. It needs no other file, and has no script.
std::string PlanPage(const Problem& problem, const Outlook& outlook);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RENDER_PLAN_PAGE_H_
