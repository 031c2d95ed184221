#ifndef WCDP_MODELS_FINITE_PROJECT_ARRAYS_H_
#define WCDP_MODELS_FINITE_PROJECT_ARRAYS_H_

#include <cstdint>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "models/finite/long_rows.h"
#include "models/finite/model.h"
#include "models/finite/problem.pb.h"

namespace wcdp {

// A view of a project that is held in arrays. A *pair* is a state with one of
// its actions. The rewards, the usages and the rows of transitions each go by
// stage and then by pair, and each cover one stage or all. There is a stage for
// each period, or for each signal, or for each signal in each period.
struct ProjectArrays {
  std::string name;
  int copies = 1;
  int initial_state = 0;
  // If not empty, it takes the place of that.
  absl::Span<const double> initial_distribution;
  // State x has the pairs from first_pair[x] up to first_pair[x + 1].
  absl::Span<const int> first_pair;
  // Each pair's action, rising within a state. Those left out are forbidden.
  absl::Span<const int> action;
  absl::Span<const double> reward;
  // With each pair's constraints side by side.
  absl::Span<const double> usage;
  // Compressed sparse rows; or dense ones, if the first two are empty.
  absl::Span<const int64_t> first_next;
  absl::Span<const int> next_state;
  absl::Span<const double> probability;
  // If not null, the probabilities are whole rows of this, which the model may
  // share.
  std::shared_ptr<const CopiedRows> copied_rows;
  // Whether the stages go by signal.
  bool by_signal = false;
  // By state; or by signal and state; or empty.
  absl::Span<const double> terminal_reward;
  // Whether the user gave costs, of which all these rewards are the negatives.
  bool in_costs = false;
  // By number; empty if there are none.
  absl::Span<const std::string> state_names, action_names;
};

// `frame` is all of a problem but its projects. The model, and any error in the
// numbers, are those of the Problem below, which need not be made.
absl::StatusOr<Model> ModelFromArrays(const Problem& frame,
                                      absl::Span<const ProjectArrays> projects);

// ModelFromArrays must have accepted the arguments.
absl::StatusOr<Problem> ProblemFromArrays(
    const Problem& frame, absl::Span<const ProjectArrays> projects);

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_PROJECT_ARRAYS_H_
