#ifndef WCDP_SOLVERS_COMMON_RACE_H_
#define WCDP_SOLVERS_COMMON_RACE_H_

#include <cmath>
#include <functional>
#include <vector>

#include "absl/status/statusor.h"

namespace wcdp {

// A race between methods for one job, in counted work, so that every machine
// has the same winner. The racer with the least forecast goes first, and gives
// way once it has spent what the next is likely to need.

struct Turn {
  // The operations after which to give way, and those left for the whole race.
  double work, left;
};

struct TurnEnd {
  bool won = false;
  // The operations that it is now likely to need; infinite if it is out.
  double forecast = HUGE_VAL;
};

struct Racer {
  double forecast;
  std::function<absl::StatusOr<TurnEnd>(Turn)> take_turn;
};

// Returns whether one has won within the limits. An error ends the race.
absl::StatusOr<bool> RunRace(std::vector<Racer> racers, double work_limit);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_COMMON_RACE_H_
