#ifndef WCDP_SOLVERS_COMMON_PARALLEL_H_
#define WCDP_SOLVERS_COMMON_PARALLEL_H_

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"

namespace wcdp {

// Caps the threads of the whole process. The default is one for each core.
void LimitThreads(int threads);

// How many threads may work at once.
int CountThreads();

// Calls `body` for each index below `count`, in any order. Calls may nest.
void ParallelFor(int count, absl::FunctionRef<void(int)> body);

// The same, returning the error of the least index that fails.
absl::Status TryParallelFor(int count,
                            absl::FunctionRef<absl::Status(int)> body);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_PARALLEL_H_
