#ifndef WCDP_EXPERIMENTS_RENDER_ANSWER_H_
#define WCDP_EXPERIMENTS_RENDER_ANSWER_H_

#include <string>
#include <vector>

#include "experiments/render/sheet.h"
#include "experiments/result.pb.h"
#include "solvers/saved/saved_policy.pb.h"

namespace wcdp {

// A sentence each for the policy's value, the bound and the gap. `subject`
// names the policy.
std::vector<std::string> Answer(const std::string& subject,
                                const SavedPolicy::Bracket& bracket,
                                bool maximizes);

// Why the planner stopped, in a sentence.
std::string StopSentence(SolveStop stop, int rounds, const Settings& settings);

// The bracket after a round, on one line.
std::string RoundLine(int number, const RoundSummary& round);

struct SolveLayout {
  // For a terminal.
  bool text = true;
  // With every digit, note and skipped method, and the paper's two ratios.
  bool verbose = false;
};

// The table of one solved problem, which opens with its answer.
Sheet SolveSheet(const ResultTable& table, SolveLayout layout);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RENDER_ANSWER_H_
