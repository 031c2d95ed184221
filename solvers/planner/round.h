#ifndef WCDP_SOLVERS_PLANNER_ROUND_H_
#define WCDP_SOLVERS_PLANNER_ROUND_H_

#include <optional>
#include <string>

#include "solvers/bracket.h"

namespace wcdp {

// The bracket after a round.
struct Round {
  int number;
  // Such as "refine fitted_policy".
  std::string activity;
  // Counted operations, from the start of the solve.
  double work;
  // Labels; empty, and no gap, until there are both.
  std::string policy, bound;
  Figure policy_value, bound_value;
  std::optional<Figure> gap, gap_percent;
};

}  // namespace wcdp

#endif  // WCDP_SOLVERS_PLANNER_ROUND_H_
