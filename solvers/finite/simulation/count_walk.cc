#include "solvers/finite/simulation/count_walk.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "boost/random/binomial_distribution.hpp"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

constexpr double kBinomialWork = 70;

// Sends `copies` to some states, each by its own draw. `outcome` gives the
// state and the probability at a place, and `send` is told how many go there.
template <typename Outcome, typename Send>
void Disperse(int copies, int outcomes, Outcome outcome, WordEngine& engine,
              Send send) {
  double rest = 1;
  for (int i = 0; copies > 0; ++i) {
    const auto [state, probability] = outcome(i);
    int here = copies;
    if (i + 1 < outcomes && probability < rest) {
      CountWork(kBinomialWork);
      here = boost::random::binomial_distribution<int>(
          copies, probability / rest)(engine);
    }
    send(state, here);
    copies -= here;
    rest -= probability;
  }
}

template <typename Send>
void DisperseByAction(int copies, const Stage& stage, int action,
                      WordEngine& engine, Send send) {
  const int first = stage.first_next[action];
  Disperse(
      copies, stage.first_next[action + 1] - first,
      [&](int i) {
        return Project::Start{stage.next_state[first + i],
                              stage.probability[first + i]};
      },
      engine, send);
}

// Calls send(first copy of a project, state, copies), project by project.
template <typename Send>
void DisperseStarts(const Model& model, const Streak* streak,
                    WordEngine& engine, Send send) {
  int first_copy = 0;
  for (const Project& project : model.projects()) {
    std::vector<Project::Start> starts = project.Starts();
    if (streak != nullptr && streak->Covers(0))
      starts = {{streak->starts[model.project_of(first_copy)], 1}};
    Disperse(
        project.copies, static_cast<int>(starts.size()),
        [&](int i) { return starts[i]; }, engine,
        [&](int state, int here) { send(first_copy, state, here); });
    first_copy += project.copies;
  }
}

// The standard library's differs between platforms.
void Shuffle(absl::Span<int> items, WordEngine& engine) {
  for (size_t left = items.size(); left > 1; --left)
    std::swap(items[left - 1], items[engine() % left]);
}

}  // namespace

absl::Status WalkByCounts(
    const CountPolicy& policy, int periods, const RandomStream& stream,
    absl::FunctionRef<void(Node, absl::Span<const int>)> visit,
    const Streak* streak) {
  const Classes& classes = policy.classes();
  WordEngine engine(stream.Child("counts"));
  std::vector<int> counts(classes.cells()), taken(classes.moves());
  DisperseStarts(
      classes.model(), streak, engine, [&](int copy, int state, int here) {
        counts[classes.first_cell(classes.of_copy(copy)) + state] += here;
      });
  const CountPolicy::Counter counter = policy.StartCounting();
  Node node = DrawFirstNode(classes.model(), stream);
  for (int t = 0; t < periods;
       ++t, node = DrawNextNode(classes.model(), node, stream)) {
    WCDP_RETURN_IF_ERROR(CheckOverdue());
    CountWork(100 + 4.0 * classes.moves());
    std::fill(taken.begin(), taken.end(), 0);
    WCDP_RETURN_IF_ERROR(counter(node, counts, absl::MakeSpan(taken)));
    if (!classes.IsFeasible(node, taken)) return BreaksAConstraint(node);
    visit(node, taken);
    std::fill(counts.begin(), counts.end(), 0);
    for (int k = 0; k < classes.size(); ++k) {
      const Stage& stage = classes.project(k).stage(node);
      for (int a = 0; a < stage.reward.size(); ++a) {
        if (streak != nullptr && streak->Covers(t)) {
          counts[classes.first_cell(k) +
                 streak->Next(t, classes.first_project(k), a)] +=
              taken[classes.first_move(k) + a];
          continue;
        }
        DisperseByAction(taken[classes.first_move(k) + a], stage, a, engine,
                         [&](int state, int here) {
                           counts[classes.first_cell(k) + state] += here;
                         });
      }
    }
  }
  return absl::OkStatus();
}

CountedCopies::CountedCopies(const Classes& classes, const RandomStream& stream)
    : classes_(classes),
      counts_(stream.Child("counts")),
      lots_(stream.Child("lots")),
      by_move_(classes.moves()) {}

std::vector<int> CountedCopies::Start(const Streak* streak) {
  std::vector<int> states;
  DisperseStarts(classes_.model(), streak, counts_,
                 [&](int /*copy*/, int state, int here) {
                   states.insert(states.end(), here, state);
                 });
  for (int first = 0; const Project& project : classes_.model().projects()) {
    Shuffle(absl::MakeSpan(states).subspan(first, project.copies), lots_);
    first += project.copies;
  }
  return states;
}

void CountedCopies::Advance(Node node, absl::Span<const int> actions,
                            absl::Span<int> states) {
  for (int c = 0; c < actions.size(); ++c)
    by_move_[classes_.first_move(classes_.of_copy(c)) + actions[c]].push_back(
        c);
  for (int k = 0; k < classes_.size(); ++k) {
    const Stage& stage = classes_.project(k).stage(node);
    for (int a = 0; a < stage.reward.size(); ++a) {
      std::vector<int>& copies = by_move_[classes_.first_move(k) + a];
      Shuffle(absl::MakeSpan(copies), lots_);
      DisperseByAction(static_cast<int>(copies.size()), stage, a, counts_,
                       [&](int state, int here) {
                         for (; here > 0; --here, copies.pop_back())
                           states[copies.back()] = state;
                       });
    }
  }
}

bool CountingIsCheaper(const Classes& classes) {
  // A state's copies mostly take one action, and a copy costs about 20.
  double work = 10.0 * classes.moves();
  for (int k = 0; k < classes.size(); ++k) {
    const Project& project = classes.project(k);
    work +=
        kBinomialWork * project.num_states() *
        (1.0 * project.stages[0].next_state.size() / project.num_actions() - 1);
  }
  return work < 20.0 * classes.model().num_copies();
}

}  // namespace wcdp
