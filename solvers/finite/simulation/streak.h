#ifndef WCDP_SOLVERS_FINITE_SIMULATION_STREAK_H_
#define WCDP_SOLVERS_FINITE_SIMULATION_STREAK_H_

#include <algorithm>
#include <vector>

namespace wcdp {

// A streak of luck, good or bad: for some periods, each action has one chosen
// outcome among those that it can have.
struct Streak {
  bool Covers(int period) const { return begin <= period && period < end; }
  int Next(int period, int project, int action) const {
    return next[project][std::min<int>(end - 1 - period,
                                       next[project].size() - 1)][action];
  }

  int begin = 0;
  int end = 0;
  // By project: where its copies start, if the streak covers period 0.
  std::vector<int> starts;
  // By project, by the periods that are left after this one, and by action. The
  // last stands for more periods too.
  std::vector<std::vector<std::vector<int>>> next;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_SIMULATION_STREAK_H_
