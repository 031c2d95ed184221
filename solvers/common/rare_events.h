#ifndef WCDP_SOLVERS_COMMON_RARE_EVENTS_H_
#define WCDP_SOLVERS_COMMON_RARE_EVENTS_H_

#include <cmath>
#include <optional>
#include <vector>

#include "absl/types/span.h"
#include "solvers/common/statistics.h"

namespace wcdp {

// What an event that is too rare to be sampled could do to one scenario's
// value. The default is for samples in which nothing can hide.
struct Risk {
  // How far it could lower and raise the value, in one period.
  double loss = 0;
  double gain = 0;
  // For how many periods it could last.
  double periods = 1;
  // The size of an everyday event. Only a far larger one is a disaster.
  double ordinary = HUGE_VAL;
  // The largest event that could come without warning. Larger ones come only
  // after others a little smaller, which the sample would have shown.
  double sudden = HUGE_VAL;
  // Whether an everyday event counts too, if nothing near its size was seen.
  bool everyday_counts = false;
  // Whether another sample has already given reason to allow for one.
  bool suspected = false;
  // A value that no scenario exceeds, and that an event might restore.
  std::optional<double> ceiling;
  // The most that one event can restore of the distance to it.
  double most_restored = HUGE_VAL;
  // Moves so unlikely that a sample may well show none of them.
  struct RareMoves {
    // The most that a scenario's chance of meeting one can be.
    double chance = 0;
    // One may leave foresight nothing to gain, and so lift a bound's scenario
    // to this.
    std::optional<double> level;
  } rare_moves;
  // For a sum that ends in a tail of random length.
  struct Tail {
    // What the sum starts from.
    double start = 0;
    // Of each of the tail's periods, and the chance that each comes.
    double weight = 0;
    double chance = 0;
  } tail;

  // Events that could strike all copies at once.
  struct Shared {
    // About the chance that a scenario meets each.
    std::vector<double> chances;
    // How many times `loss` and `gain` one could come to.
    double size = 0;
  } shared;
};

// An event that n scenarios did not show may, at 95% confidence, still have a
// probability of 3 / n. Allows for that much where
// - few scenarios differ from the rest, so that their spread says little; or
// - a sudden disaster is possible that dwarfs all that was seen, and would move
//   the mean out of its interval.
//
// It also allows for long tails, if the sample is too narrow to have met them,
// for rare moves that would lift its mean out of its interval, and for shared
// events that it is too small to have met often. Otherwise the sample's own
// interval stands, and the allowance is 0.
Unseen AllowForUnseen(absl::Span<const double> samples, const Risk& risk);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_RARE_EVENTS_H_
