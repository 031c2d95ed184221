#ifndef WCDP_SOLVERS_COMMON_REFEREE_H_
#define WCDP_SOLVERS_COMMON_REFEREE_H_

#include <cstdint>
#include <string>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/common/random.h"
#include "solvers/common/monte_carlo.h"
#include "solvers/common/row_policy.h"

namespace wcdp {

// Runs a caller's code. An exception becomes Aborted.
absl::Status CatchExceptions(absl::FunctionRef<absl::Status()> call);

// Calls a RowPolicy, and says where it went wrong. A policy's own error or
// exception becomes Aborted, with the period and the states.
absl::Status StartRows(RowPolicy& policy, int paths,
                       const RandomStream& stream);
absl::Status AskRows(RowPolicy& policy, const Rows<int>& rows,
                     absl::Span<int> actions);
absl::Status AskRows(RowPolicy& policy, const Rows<double>& rows,
                     absl::Span<double> actions);

// Adds all that the policy saw on one path to an error.
absl::Status OnRow(const absl::Status& error, const Rows<int>& rows, int row);
absl::Status OnRow(const absl::Status& error, const Rows<double>& rows,
                   int row);

// A policy that fails on many paths at once does not say which it was. So this
// follows half of the `count` paths again, and half of those, until one fails
// alone. `follow` takes some of them from their start.
absl::Status TraceToOnePath(
    absl::Status failure, int count,
    absl::FunctionRef<absl::Status(int first, int count)> follow);

// How many paths with so many states to follow side by side.
int MostRows(int64_t states_on_a_path);

// Samples a policy by `follow`, which gives its values on some scenarios. They
// are taken in their order, `most` at a time.
Sampler SampleInTurn(int most, Sampler::Bulk follow);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_REFEREE_H_
