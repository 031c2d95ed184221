#include "solvers/finite/information/path_kernel.h"

#include <algorithm>
#include <cstddef>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solvers/finite/information/path_kernel.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace wcdp::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, kLanes>;
using Ints = hn::RebindToSigned<Floats>;
using Bytes = hn::Rebind<uint8_t, Floats>;

// values[states], by permuting registers where the table fits in two.
HWY_INLINE hn::Vec<Floats> Lookup(const float* values, hn::Vec<Ints> states) {
  const Floats d;
  const Ints di;
  const int lanes = static_cast<int>(hn::Lanes(d));
  if (2 * lanes < kLanes) return hn::GatherIndex(d, values, states);
  const auto index =
      hn::IndicesFromVec(d, hn::And(states, hn::Set(di, lanes - 1)));
  const auto low = hn::TableLookupLanes(hn::Load(d, values), index);
  if (lanes == kLanes) return low;
  return hn::IfThenElse(
      hn::RebindMask(d, hn::Lt(states, hn::Set(di, lanes))), low,
      hn::TableLookupLanes(hn::Load(d, values + lanes), index));
}

// A template argument of 0 leaves that size to run time.
template <int kSlots, int kConstraints>
HWY_INLINE double Solve(const PathBlock& source, double* HWY_RESTRICT usage) {
  // A copy, since a store of bytes could otherwise alias any member.
  const PathBlock block = source;
  const Floats d;
  const Ints di;
  const Bytes db;
  const int slots = kSlots > 0 ? kSlots : block.slots;
  const int constraints = kConstraints > 0 ? kConstraints : block.constraints;
  const ptrdiff_t slot_size = (1 + constraints) * kLanes;
  const ptrdiff_t unit_size = slots * slot_size;
  const auto tables_of = [&](int t) {
    return block.tables +
           std::min(t, block.stages - 1) * block.units * unit_size;
  };

  alignas(64) float values[2][kBlock][kLanes] = {};
  for (int t = block.periods - 1; t >= 0; --t) {
    const auto decay = hn::Set(d, t > 0 ? block.decays[t - 1] : 1.0F);
    const float* const prices = block.prices + t * constraints;
    const float* table = tables_of(t);
    const uint8_t* moves = block.moves + static_cast<ptrdiff_t>(t) *
                                             block.units * slots * block.states;
    uint8_t* best_moves =
        block.best_moves + static_cast<ptrdiff_t>(t) * kBlock * kLanes;
    for (int u = 0; u < block.units; ++u) {
      for (int lane = 0; lane < block.states;
           lane += static_cast<int>(hn::Lanes(d))) {
        auto best = hn::Zero(d);
        auto best_move = hn::Zero(di);
#pragma GCC unroll 3
        for (int slot = 0; slot < slots; ++slot) {
          const float* const rows = table + slot * slot_size + lane;
          const auto move = hn::PromoteTo(
              di, hn::LoadU(db, moves + slot * block.states + lane));
          auto value = hn::Load(d, rows);
          for (int l = 0; l < constraints; ++l) {
            value =
                hn::Sub(value, hn::Mul(hn::Set(d, prices[l]),
                                       hn::Load(d, rows + (1 + l) * kLanes)));
          }
          value =
              hn::Add(value, Lookup(values[~t & 1][u],
                                    hn::And(move, hn::Set(di, kLanes - 1))));
          best_move = slot == 0 ? move
                                : hn::IfThenElse(
                                      hn::RebindMask(di, hn::Gt(value, best)),
                                      move, best_move);
          best = slot == 0 ? value : hn::Max(best, value);
        }
        hn::Store(hn::Mul(best, decay), d, values[t & 1][u] + lane);
        hn::StoreU(hn::TruncateTo(db, hn::BitCast(hn::RebindToUnsigned<Ints>(),
                                                  best_move)),
                   db, best_moves + lane);
        if (hn::Lanes(d) == kLanes) break;
      }
      table += unit_size;
      moves += slots * block.states;
      best_moves += kLanes;
    }
  }

  double total = 0;
  int states[kBlock];
  for (int u = 0; u < block.units; ++u) {
    states[u] = block.initial_states[u];
    total += values[0][u][states[u]];
  }
  for (int t = 0; t < block.periods; ++t) {
    const float* const table = tables_of(t) + kLanes;
    const uint8_t* const best_moves =
        block.best_moves + static_cast<ptrdiff_t>(t) * kBlock * kLanes;
    float sums[std::max(kConstraints, 1)] = {};
    for (int u = 0; u < block.units; ++u) {
      const unsigned move = best_moves[u * kLanes + states[u]];
      const float* const used =
          table + u * unit_size + move / kLanes * slot_size + states[u];
      states[u] = static_cast<int>(move % kLanes);
      for (int l = 0; l < constraints; ++l) {
        if (kConstraints > 0) {
          sums[l] += used[l * kLanes];
        } else {
          usage[t * constraints + l] += used[l * kLanes];
        }
      }
    }
    for (int l = 0; l < kConstraints; ++l)
      usage[t * constraints + l] += sums[l];
  }
  return total;
}

}  // namespace

double BestPathsOnTarget(const PathBlock& block, double* usage) {
  if (block.slots == 2 && block.constraints == 1)
    return Solve<2, 1>(block, usage);
  if (block.constraints == 1) return Solve<0, 1>(block, usage);
  if (block.constraints == 2) return Solve<0, 2>(block, usage);
  return Solve<0, 0>(block, usage);
}

}  // namespace wcdp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wcdp {

HWY_EXPORT(BestPathsOnTarget);

double BestPaths(const PathBlock& block, double* usage) {
  return HWY_DYNAMIC_DISPATCH(BestPathsOnTarget)(block, usage);
}

}  // namespace wcdp
#endif
