#ifndef WCDP_MODELS_FINITE_PROJECT_H_
#define WCDP_MODELS_FINITE_PROJECT_H_

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "absl/types/span.h"
#include "models/common/shared_numbers.h"
#include "models/finite/index_range.h"
#include "models/finite/next_states.h"
#include "models/finite/node.h"

namespace wcdp {

inline constexpr int kMostProjectStates = 1'000'000;
// Over all projects and periods.
inline constexpr int64_t kMostProblemNumbers = 300'000'000;

// The chance of two independent events. One that underflows must stay an arc,
// since it may lead to a dead end.
inline double Both(double one, double other) {
  return std::max(one * other, std::numeric_limits<double>::min());
}

// A project's actions at one node. Actions are numbered across all of the
// project's states, so an action's number also tells its state.
struct Stage {
  absl::Span<const double> Usage(int action) const {
    return {usage.data() + action * num_constraints,
            static_cast<size_t>(num_constraints)};
  }

  // The states that may follow an action.
  struct Arc {
    int state;
    double probability;
  };
  auto Arcs(int action) const {
    const int first = first_next[action];
    return IndexRange(0, first_next[action + 1] - first,
                      [states = next_state.RowAt(first),
                       chances = probability.data() + first](int k) {
                        return Arc{states[k], chances[k]};
                      });
  }
  // Their states alone.
  absl::Span<const int> Successors(int action) const {
    return {next_state.RowAt(first_next[action]),
            static_cast<size_t>(first_next[action + 1] - first_next[action])};
  }

  // The mean of `values` at the state that follows `action`.
  double Expect(int action, const double* values) const {
    double sum = 0;
    for (const Arc arc : Arcs(action))
      sum += arc.probability * values[arc.state];
    return sum;
  }

  // Appends one of another stage's actions.
  void CopyAction(const Stage& from, int action);

  int num_constraints = 0;
  std::vector<double> reward;
  std::vector<double> usage;
  // Compressed sparse rows, with no zero probabilities.
  std::vector<int> first_next = {0};
  NextStates next_state;
  SharedNumbers probability;
  // Each action's number within its state, as the Problem lists it. An action
  // that is forbidden in this period alone is a duplicate of an allowed one.
  std::vector<int> listed;
};

struct Project {
  static constexpr int kNever = std::numeric_limits<int>::max();

  int num_states() const { return static_cast<int>(first_action.size()) - 1; }
  int num_actions() const { return first_action.back(); }
  auto Actions(int state) const {
    return IndexRange(first_action[state], first_action[state + 1],
                      [](int action) { return action; });
  }
  // In any one state.
  int MostActions() const;
  // Those that a table by node needs, to follow the stages: see Node::RowOf.
  int num_rows() const {
    return static_cast<int>(stage_of.empty() ? stages.size() : stage_of.size());
  }
  int StageIndex(Node node) const {
    return stage_of.empty() ? node.RowOf(stages.size())
                            : stage_of[node.RowOf(stage_of.size())];
  }
  const Stage& stage(Node node) const { return stages[StageIndex(node)]; }

  std::string StateName(int state) const {
    return state < state_names.size() ? state_names[state] : "";
  }

  // The action that the Problem lists under this number, unless it is forbidden
  // or there is none.
  std::optional<int> FindAction(Node node, int state, int listed) const;

  // Drops the actions whose reward is at most `floor`, except where a state
  // would be left with none.
  void DropActions(double floor);

  // The states in which a copy may start, with their probabilities.
  struct Start {
    int state;
    double probability;
  };
  std::vector<Start> Starts() const;
  // The mean at the start of a table by state.
  double AtStart(absl::Span<const double> values) const;

  std::string name;
  int copies = 1;
  // Whether the user gave costs, which the stages hold negated, as rewards.
  // Absent if neither was given.
  std::optional<bool> in_costs;
  // Under an initial distribution, the likeliest.
  int initial_state = 0;
  // Empty if the start is certain.
  std::vector<Start> initial_distribution;
  // State x has the actions from first_action[x] up to first_action[x + 1].
  std::vector<int> first_action = {0};
  std::vector<Stage> stages;
  // By row, where some rows share a stage. Empty if each has its own.
  std::vector<int> stage_of;
  // Up to the last state that has one: see StateName.
  std::vector<std::string> state_names;
  // By state: no policy reaches it before this period; kNever if none ever
  // does.
  std::vector<int> first_period;
  // By state: whether any actions lead to it, be they too large for the
  // budgets. Only such a state can matter to a bound for the initial state.
  std::vector<bool> connected;
  // By action: false if no policy can take it, since its state is never reached
  // or its usage never fits.
  std::vector<bool> usable;
};

}  // namespace wcdp

#endif  // WCDP_MODELS_FINITE_PROJECT_H_
