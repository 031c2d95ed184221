#include "solvers/finite/simulation/count_walk.h"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <vector>

#include "boost/random/binomial_distribution.hpp"
#include "models/common/status_macros.h"
#include "solvers/common/limits.h"

namespace wcdp {
namespace {

constexpr double kBinomialWork = 70;

// A stream's words one after another, as Boost's distributions take them.
class WordEngine {
 public:
  using result_type = uint64_t;

  explicit WordEngine(const RandomStream& stream) : stream_(stream) {}

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() {
    return std::numeric_limits<result_type>::max();
  }
  result_type operator()() {
    ++drawn_;
    const auto words = stream_.Words(drawn_, drawn_ >> 32);
    return uint64_t{words[0]} << 32 | words[1];
  }

 private:
  const RandomStream stream_;
  uint64_t drawn_ = 0;
};

// Sends `copies` to some states, each by its own draw. `outcome` gives the
// state and the probability at a place.
template <typename Outcome>
void Disperse(int copies, int outcomes, Outcome outcome, WordEngine& engine,
              int* counts) {
  double rest = 1;
  for (int i = 0; copies > 0; ++i) {
    const auto [state, probability] = outcome(i);
    int here = copies;
    if (i + 1 < outcomes && probability < rest) {
      CountWork(kBinomialWork);
      here = boost::random::binomial_distribution<int>(
          copies, probability / rest)(engine);
    }
    counts[state] += here;
    copies -= here;
    rest -= probability;
  }
}

}  // namespace

absl::Status WalkByCounts(
    const CountPolicy& policy, int periods, const RandomStream& stream,
    absl::FunctionRef<void(Node, absl::Span<const int>)> visit,
    const Streak* streak) {
  const Classes& classes = policy.classes();
  WordEngine engine(stream.Child("counts"));
  std::vector<int> counts(classes.cells()), taken(classes.moves());
  int first_copy = 0;
  for (const Project& project : classes.model().projects()) {
    std::vector<Project::Start> starts = project.Starts();
    if (streak != nullptr && streak->Covers(0))
      starts = {{streak->starts[classes.model().project_of(first_copy)], 1}};
    Disperse(
        project.copies, static_cast<int>(starts.size()),
        [&](int i) { return starts[i]; }, engine,
        &counts[classes.first_cell(classes.of_copy(first_copy))]);
    first_copy += project.copies;
  }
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
        const int first = stage.first_next[a];
        Disperse(
            taken[classes.first_move(k) + a], stage.first_next[a + 1] - first,
            [&](int i) {
              return Project::Start{stage.next_state[first + i],
                                    stage.probability[first + i]};
            },
            engine, &counts[classes.first_cell(k)]);
      }
    }
  }
  return absl::OkStatus();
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
