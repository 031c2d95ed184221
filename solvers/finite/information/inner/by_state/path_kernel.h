#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_STATE_PATH_KERNEL_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_STATE_PATH_KERNEL_H_

#include <array>
#include <cstdint>

namespace wcdp {

// A project's states fill the lanes of vectors, in *chunks* of this many, so a
// period of its shortest-path problem is a few table lookups. Its actions in
// each state are numbered as *slots*.
inline constexpr int kStateLanes = 16;
// A *narrow* project has one chunk and at most kStateLanes slots, so that one
// byte holds a slot and a state. A *wide* one needs a byte for each.
inline constexpr int kMostWideStates = 256;
inline constexpr int kMostWideSlots = 256;
// Copies are interleaved in blocks, to hide the latency of each one's
// recursion.
inline constexpr int kBlock = 8;

// Next states are most of a scenario's memory. A wide project has a row of
// bytes for each slot; a narrow one's slots pair up, the first in the low half.
constexpr int MoveRows(bool wide, int slots) {
  return wide ? slots : (slots + 1) / 2;
}

// Some of the copies on one scenario. The tables are those of all copies.
struct PathBlock {
  // At most kBlock.
  int size;
  const int* copies;
  int periods;
  bool wide;
  int states;
  int chunks;
  int slots;
  int constraints;
  // Each copy has this many tables, and each period uses that of its row.
  int stages;
  const int* rows;
  // By copy, stage, slot, row and lane, aligned to 64 bytes. Row 0 is the gain;
  // the others are the usage of each constraint.
  const float* tables;
  // The next states, by copy, period, row and state: see MoveRows. Readable for
  // kStateLanes bytes past its end.
  const uint8_t* moves;
  // By copy, period and chunk: a bit for each state that can be reached.
  const uint16_t* reachable;
  // By copy.
  const int* initial_states;
  // By period.
  const float* decays;
  // By period and constraint.
  const float* prices;
  // Scratch, by period, place in the block and lane.
  uint8_t* best_moves;
};

// Returns the sum of the copies' best path values, and adds their usage to
// `usage`, by period and constraint. Only exactly rounded operations are used,
// in one order, so every instruction set gives the same bits.
double BestPaths(const PathBlock& block, double* usage);

struct ScreenedPath {
  float value;
  // Whether the path stays best while no price moves by more than its radius.
  bool settled;
};

// Finds each copy's best path, and its usage, by period, place in the block and
// constraint. `radii` go by constraint.
//
// Another path gains most on it if each price falls by its radius where that
// path uses more, and rises where it uses less. So one more pass, which pays
// radius * |difference in usage|, tries all other paths at all such prices.
std::array<ScreenedPath, kBlock> ScreenPaths(const PathBlock& block,
                                             const float* radii, float* usage);

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_STATE_PATH_KERNEL_H_
