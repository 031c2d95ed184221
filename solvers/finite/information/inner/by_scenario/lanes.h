#ifndef WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_LANES_H_
#define WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_LANES_H_

#include <array>
#include <cstdint>

namespace wcdp {

// Inner problems are solved this many at a time, each in a *lane* of the
// processor's vectors. No lane affects another, and every instruction set gives
// the same bits.
inline constexpr int kLanes = 8;

// Stands for minus infinity, in units of the reward scale.
inline constexpr float kBarred = -1e12F;

struct alignas(sizeof(float) * kLanes) Lanes : std::array<float, kLanes> {
  static Lanes All(float value) {
    Lanes lanes;
    lanes.fill(value);
    return lanes;
  }
};

using NextLanes = std::array<uint8_t, kLanes>;
inline constexpr int kMostLaneStates = 256;

}  // namespace wcdp

#endif  // WCDP_SOLVERS_FINITE_INFORMATION_INNER_BY_SCENARIO_LANES_H_
