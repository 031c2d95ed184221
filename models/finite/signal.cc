#include "models/finite/signal.h"

#include <cstdint>
#include <utility>

#include "absl/strings/str_cat.h"
#include "models/common/status_macros.h"
#include "models/finite/project_builder.h"

namespace wcdp {
namespace {

Project StillChain() {
  return {.first_action = {0, 1},
          .stages = {{.reward = {0},
                      .first_next = {0, 1},
                      .next_state = {0},
                      .probability = {1},
                      .listed = {0}}}};
}

absl::StatusOr<Project> ReadChain(const Problem::Signal& source,
                                  double row_tolerance) {
  const int size = source.states_size();
  if (size == 0 || size > Signal::kMostStates)
    return BadInput("has ", size, " states; it must have from 1 to ",
                    Signal::kMostStates);
  int64_t numbers = 0;
  WCDP_RETURN_IF_ERROR(
      CheckProjectSize(size, source.initial_state(), 0, &numbers));
  Project chain{.initial_state = source.initial_state(), .stages = {Stage()}};
  for (int s = 0; s < size; ++s) {
    const Problem::SignalState& state = source.states(s);
    WCDP_RETURN_IF_ERROR(
        At(Place("states", s, state.name()),
           AppendAction({.listed = 0, .reward = 0, .next = state.next()}, size,
                        row_tolerance, &chain.stages[0])));
    WCDP_RETURN_IF_ERROR(EndState(state.name(), &chain));
  }
  if (source.has_initial_state() && !source.initial_distribution().empty())
    return BadInput("give only one of initial_state and initial_distribution");
  WCDP_RETURN_IF_ERROR(SetInitialDistribution(source.initial_distribution(),
                                              row_tolerance, &chain));
  return chain;
}

}  // namespace

Signal::Signal() : Signal(StillChain()) {}

Signal::Signal(Project chain)
    : chain_(std::move(chain)), size_(chain_.num_states()) {
  for (const auto [state, probability] : chain_.Starts())
    starts_.push_back({At(0, state), probability});
}

absl::StatusOr<Signal> Signal::Read(const Problem& frame) {
  if (!frame.has_signal()) return Signal();
  WCDP_ASSIGN_OR_RETURN(
      Project chain,
      wcdp::At("signal", ReadChain(frame.signal(), frame.row_tolerance())));
  return Signal(std::move(chain));
}

void Signal::Write(Problem* frame) const {
  if (size_ == 1) return;
  Problem::Signal& written = *frame->mutable_signal();
  for (int s = 0; s < size_; ++s) {
    Problem::SignalState& state = *written.add_states();
    state.set_name(chain_.StateName(s));
    state.mutable_next()->Resize(size_, 0);
    for (const Stage::Arc arc : chain_.stages[0].Arcs(s))
      state.set_next(arc.state, arc.probability);
  }
  written.mutable_initial_distribution()->Resize(size_, 0);
  for (const auto [node, probability] : starts_)
    written.set_initial_distribution(node.signal(), probability);
}

std::string Signal::Describe(int state) const {
  const std::string name = chain_.StateName(state);
  return name.empty() ? absl::StrCat(state) : "'" + name + "'";
}

Signal Signal::HeldFor(int periods) const {
  Signal held = *this;
  held.held_periods_ = size_ == 1 ? 0 : periods;
  return held;
}

std::vector<bool> Signal::Reached(int rows, std::optional<int> horizon) const {
  std::vector<bool> reached(rows);
  std::vector<Node> fresh, next;
  for (const Successor& start : starts_) {
    reached[start.node.RowOf(rows)] = true;
    fresh.push_back(start.node);
  }
  // In the last rows, a signal that has come before leads to nothing new.
  for (int t = 1; t != horizon && !fresh.empty(); ++t) {
    for (const Node node : fresh) {
      for (const Successor successor : Successors(node)) {
        if (!reached[successor.node.RowOf(rows)])
          next.push_back(successor.node);
        reached[successor.node.RowOf(rows)] = true;
      }
    }
    fresh = std::exchange(next, {});
  }
  return reached;
}

absl::Status CheckSignals(absl::string_view field, int size,
                          const Problem& frame) {
  if (size == 0 || size == frame.signal().states_size())
    return absl::OkStatus();
  if (!frame.has_signal()) return BadInput(field, " needs a signal");
  return BadInput(field, " has length ", size,
                  "; it must have one entry for each of the signal's ",
                  frame.signal().states_size(), " states");
}

}  // namespace wcdp
