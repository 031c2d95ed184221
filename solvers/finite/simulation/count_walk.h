#ifndef WCDP_SOLVERS_FINITE_SIMULATION_COUNT_WALK_H_
#define WCDP_SOLVERS_FINITE_SIMULATION_COUNT_WALK_H_

#include <cstdint>
#include <limits>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "absl/types/span.h"
#include "models/common/random.h"
#include "solvers/finite/core/count_policy.h"
#include "solvers/finite/simulation/scenario.h"

namespace wcdp {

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
  RandomStream stream_;
  uint64_t drawn_ = 0;
};

// For a model in which nothing carries over. Simulates one path from the start
// by drawing how many copies go to each cell, at a cost that does not grow with
// the copies. `visit` is shown how many made each move. A `streak` must treat
// the projects of a class alike, and needs a model without a signal.
absl::Status WalkByCounts(
    const CountPolicy& policy, int periods, const RandomStream& stream,
    absl::FunctionRef<void(Node node, absl::Span<const int> taken)> visit,
    const Streak* streak = nullptr);

// The path of WalkByCounts, for a policy that tells the copies apart. The same
// draws say how many copies of each move go to each state, and lots say which.
// Each copy still moves independently, by its own row.
class CountedCopies {
 public:
  CountedCopies(const Classes& classes, const RandomStream& stream);

  std::vector<int> Start(const Streak* streak);
  void Advance(Node node, absl::Span<const int> actions,
               absl::Span<int> states);

 private:
  const Classes& classes_;
  WordEngine counts_, lots_;
  // Empty between calls.
  std::vector<std::vector<int>> by_move_;
};

// Whether WalkByCounts is cheaper than moving each copy.
bool CountingIsCheaper(const Classes& classes);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_SIMULATION_COUNT_WALK_H_
