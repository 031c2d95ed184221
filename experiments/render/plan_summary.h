#ifndef WCDP_EXPERIMENTS_RENDER_PLAN_SUMMARY_H_
#define WCDP_EXPERIMENTS_RENDER_PLAN_SUMMARY_H_

#include <string>
#include <vector>

#include "models/finite/problem.pb.h"
#include "solvers/outlook/outlook.h"

namespace wcdp {

// For people: with commas between thousands, and to the digit that `error`
// supports. Without one, whole units from 1,000 on, and four digits below.
std::string FormatAmount(double value, double error = 0);

// Such as "expected discounted cost".
std::string ObjectiveWords(const Problem& problem, const Outlook& outlook);

// The plan's value and its gap in one sentence, and then a sentence for each
// thing that a reader must know in order to use them.
std::vector<std::string> PlanSummary(const Problem& problem,
                                     const Outlook& outlook);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RENDER_PLAN_SUMMARY_H_
