#ifndef WCDP_EXPERIMENTS_RENDER_ANSWER_H_
#define WCDP_EXPERIMENTS_RENDER_ANSWER_H_

#include <string>

#include "experiments/render/sheet.h"
#include "experiments/result.pb.h"
#include "solvers/saved/saved_policy.pb.h"

namespace wcdp {

// In one sentence: what the policy is worth, and the most that any policy could
// add. `subject` names the policy.
std::string Answer(const std::string& subject,
                   const SavedPolicy::Bracket& bracket);

// The table of one solved problem, which ends with its answer. `text` lays it
// out for a terminal.
Sheet SolveSheet(const ResultTable& table, bool text);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RENDER_ANSWER_H_
