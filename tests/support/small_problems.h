#ifndef WCDP_TESTS_SUPPORT_SMALL_PROBLEMS_H_
#define WCDP_TESTS_SUPPORT_SMALL_PROBLEMS_H_

#include "models/finite/problem.pb.h"

namespace wcdp {

// A problem with 3 copies and at most 27 joint states, each of which has a
// feasible action. Over the seeds it has 0 to 2 constraints of every sense;
// whole, fractional and negative usage that depends on the state; 1 to 3
// actions; negative rewards; copies; and dense, sparse and deterministic rows.
// If `finite`, rewards, rows and budgets vary by period.
Problem SmallProblem(int seed, bool finite);

// Exactly `active` projects are active.
Problem SmallBandit(int seed, int projects, int states, double discount,
                    int active = 1);

// The same with four successors, one from each quarter of the states.
Problem SparseBandit(int seed, int projects, int states, double discount,
                     int active = 1);

}  // namespace wcdp

#endif  // WCDP_TESTS_SUPPORT_SMALL_PROBLEMS_H_
