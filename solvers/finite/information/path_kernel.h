#ifndef WCDP_SOLVERS_FINITE_INFORMATION_PATH_KERNEL_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_PATH_KERNEL_H_

#include <cstdint>

namespace wcdp {

// A small project's states fill the lanes of one or two vectors, so a period of
// its shortest-path problem is a few table lookups. Its actions in each state
// are numbered as *slots*.
inline constexpr int kLanes = 16;
// Units are interleaved in blocks, to hide the latency of each one's recursion.
inline constexpr int kBlock = 8;

// One block of units on one scenario.
struct PathBlock {
  int units;
  int periods;
  int states;
  int slots;
  int constraints;
  // Tables for this many periods; the last serves the rest.
  int stages;
  // By stage, unit, slot, row and lane, aligned to 64 bytes. Row 0 is the gain;
  // the others are the usage of each constraint.
  const float* tables;
  // By period, unit, slot and state: kLanes * slot + the next state. Readable
  // for kLanes bytes past its end.
  const uint8_t* moves;
  // By period.
  const float* decays;
  // By period and constraint.
  const float* prices;
  // Scratch, by period, unit and lane.
  uint8_t* best_moves;
  // By unit.
  const int* initial_states;
};

// Returns the sum of the units' best path values, and adds their usage to
// `usage`, by period and constraint. Only exactly rounded operations are used,
// in one order, so every instruction set gives the same bits.
double BestPaths(const PathBlock& block, double* usage);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_PATH_KERNEL_H_
