#ifndef WCDP_MODELS_FINITE_PROJECT_BUILDER_H_
#define WCDP_MODELS_FINITE_PROJECT_BUILDER_H_

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>

#include "absl/status/status.h"
#include "absl/types/span.h"
#include "models/finite/project.h"

namespace wcdp {

// The steps and the checks that make a Project, whatever it is read from.

// Such as "projects[0] 'pump'".
std::string Place(absl::string_view list, int index, const std::string& name);

// One action at one node, as the user gave it.
struct GivenAction {
  // Its number within its state.
  int listed;
  double reward;
  absl::Span<const double> usage;
  absl::Span<const double> next;
  // Absent if `next` covers all states.
  std::optional<absl::Span<const int>> next_states;
};

// Adds to `numbers`, which counts what the projects so far will store.
absl::Status CountNumbers(int64_t more_numbers, int64_t* numbers);

// The same, and checks the project's size and its initial state.
absl::Status CheckProjectSize(int64_t num_states, int initial_state,
                              int64_t more_numbers, int64_t* numbers);

// Sets `in_costs`, unless it says otherwise already.
absl::Status AgreeOnCosts(bool costs, std::optional<bool>* in_costs);

// The probabilities that are not 0.
int64_t CountArcs(absl::Span<const double> next);
// Growing step by step would take longer than all the reading, and more memory.
void Reserve(size_t actions, size_t arcs, Stage* stage);

// Its numbers must be within the ranges of problem.proto.
absl::Status AppendAction(const GivenAction& action, int num_states,
                          double row_tolerance, Stage* stage);

// States must be named in their order. An empty name is none.
void NameState(int state, const std::string& name, Project* project);

// Ends a state, whose actions every stage has been given.
absl::Status EndState(const std::string& name, Project* project);

// Its numbers must be within range too. An empty one changes nothing.
absl::Status SetInitialDistribution(absl::Span<const double> probabilities,
                                    double row_tolerance, Project* project);

// Gives the project a stage for each of `periods` periods and, if it goes
// `by_signal`, for each of the `signals`, with the signal varying fastest.
void MakeStages(int periods, int signals, bool by_signal, int num_constraints,
                Project* project);

// Ends the project.
void DropForbidden(Project* project);

// Whether a row of probabilities with this sum is accepted.
inline bool IsNearOne(double sum, double tolerance) {
  // The slack keeps 0.333333 three times inside the default tolerance.
  return std::abs(sum - 1) <= tolerance + 1e-12;
}

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_PROJECT_BUILDER_H_
