#ifndef WCDP_MODELS_FINITE_PACK_ROWS_H_
#define WCDP_MODELS_FINITE_PACK_ROWS_H_

#include <cstdint>
#include <memory>

#include "absl/types/span.h"
#include "models/finite/long_rows.h"
#include "models/finite/project.h"

namespace wcdp {

// One stage's rows of transitions, as a user's arrays hold them.
struct GivenRows {
  int num_states;
  // Compressed sparse rows, whose starts rise and lie within the other two; or
  // dense rows, if the first two are empty.
  absl::Span<const int64_t> first_next;
  absl::Span<const int> next_state;
  absl::Span<const double> probability;
  // If not null, the probabilities are whole rows of this.
  std::shared_ptr<const CopiedRows> copy;
};

// Checks the rows and gives them to a stage that has its rewards, in one pass.
// The result is that of AppendAction, which is far slower. False if that is
// needed after all: to word an error, or to sort a row.
bool PackRows(const GivenRows& rows, double row_tolerance, Stage* stage);

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_PACK_ROWS_H_
