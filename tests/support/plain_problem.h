#ifndef WCDP_TESTS_SUPPORT_PLAIN_PROBLEM_H_
#define WCDP_TESTS_SUPPORT_PLAIN_PROBLEM_H_

#include "absl/functional/function_ref.h"
#include "models/finite/problem.pb.h"

namespace wcdp {

// These read a Problem's signal, costs and terminal values for the brute force,
// and share no code with the model.

bool HasCosts(const Problem& problem);

// The problem in rewards, were the signal always in this state. A total budget
// becomes one by period that carries over.
Problem UnderSignal(const Problem& problem, int signal);

double TerminalReward(const Problem::State& state, int signal);

// Changes each reward, cost and terminal value that is given.
void ChangeObjective(absl::FunctionRef<double(double)> change,
                     Problem* problem);

// The same problem, with minus each reward as a cost.
Problem InCosts(Problem problem);

}  // namespace wcdp

#endif  // WCDP_TESTS_SUPPORT_PLAIN_PROBLEM_H_
