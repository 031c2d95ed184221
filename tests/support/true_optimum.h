#ifndef WCDP_TESTS_SUPPORT_TRUE_OPTIMUM_H_
#define WCDP_TESTS_SUPPORT_TRUE_OPTIMUM_H_

#include <functional>
#include <vector>

#include "models/finite/problem.pb.h"
#include "models/network/network.pb.h"

namespace wcdp {

// These list every joint state and action, in quadruple precision. They read
// the messages directly, and share no code with the models or the solvers.

// By backward induction or policy iteration; -infinity if no policy can meet
// the constraints in every period, or for a problem in costs +infinity. Average
// reward is the limit of a discount of 1 - 1e-70, in 140 digits, so no event
// may be nearly that rare.
double TrueOptimum(const Problem& problem);

double TrueOptimum(const Network& network);

// Gives each copy's action, by its number in its state; none at a dead end.
// Over an infinite horizon it is asked about period 0 alone.
using TrueRule =
    std::function<std::vector<int>(int period, const std::vector<int>& states)>;

// The same for one policy; -infinity if it can meet a dead end, or break a
// constraint.
double TrueValue(const Problem& problem, const TrueRule& rule);

// The same for a rule that sees the signal, and what the earlier periods left
// of each budget that carries over.
using TrueFullRule = std::function<std::vector<int>(
    int period, int signal, const std::vector<double>& balances,
    const std::vector<int>& states)>;
double TrueFullValue(const Problem& problem, const TrueFullRule& rule);

}  // namespace wcdp

#endif  // WCDP_TESTS_SUPPORT_TRUE_OPTIMUM_H_
