#ifndef WCDP_MODELS_FINITE_RANDOM_ROWS_H_
#define WCDP_MODELS_FINITE_RANDOM_ROWS_H_

#include "absl/status/status.h"
#include "models/common/random.h"
#include "models/finite/problem.pb.h"

namespace wcdp {

// Refuses, before it is drawn, a generated problem with too many probabilities.
absl::Status CheckDenseSize(int projects, int states, int actions);

// With no projects yet, of which exactly this many are to be active.
Problem EmptyBandit(int active);

// Scales the weights in `action`'s row to a sum of 1.
void NormaliseRow(Problem::Action* action);

// Gives `action` a dense row of normalised uniform draws.
void DrawRow(const RandomStream& stream, int states, Problem::Action* action);

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_RANDOM_ROWS_H_
