#ifndef WCDP_SOLVERS_FINITE_SIMULATION_STREAK_H_
#define WCDP_SOLVERS_FINITE_SIMULATION_STREAK_H_

#include <vector>

namespace wcdp {

// A streak of luck, good or bad, with which a path begins: for some periods,
// each action has one chosen outcome among those that it can have.
struct Streak {
  bool operator==(const Streak&) const = default;

  int periods = 0;
  // By project: the state in which its copies start, and where each action
  // leads.
  std::vector<int> starts;
  std::vector<std::vector<int>> next;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_SIMULATION_STREAK_H_
