#ifndef WCDP_SOLVERS_COMMON_PARALLEL_H_
#define WCDP_SOLVERS_COMMON_PARALLEL_H_

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"

namespace wcdp {

// Runs `work` with at most this many threads for its parallel loops. 0 keeps
// the caller's limit, which at first is one for each core. Other callers are
// not affected.
void WithThreads(int threads, absl::FunctionRef<void()> work);

// How many threads may work at once.
int CountThreads();

// Calls `body` for each index below `count`, in any order. Calls may nest.
void ParallelFor(int count, absl::FunctionRef<void(int)> body);

// The same, returning the error of the least index that fails.
absl::Status TryParallelFor(int count,
                            absl::FunctionRef<absl::Status(int)> body);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_PARALLEL_H_
