#include "solvers/finite/information/inner/by_state/path_kernel.h"

#include <algorithm>
#include <cstddef>
#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE \
  "solvers/finite/information/inner/by_state/path_kernel.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace wcdp::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, kStateLanes>;
using Ints = hn::RebindToSigned<Floats>;
using Bytes = hn::Rebind<uint8_t, Floats>;

// values[states], by permuting registers where the table fits in a few. A
// gather costs about what four permutations do.
HWY_INLINE hn::Vec<Floats> Lookup(const float* values, int size,
                                  hn::Vec<Ints> states) {
  const Floats d;
  const Ints di;
  const int lanes = static_cast<int>(hn::Lanes(d));
  if (2 * lanes < kStateLanes || size > 4 * lanes)
    return hn::GatherIndex(d, values, states);
  const auto index =
      hn::IndicesFromVec(d, hn::And(states, hn::Set(di, lanes - 1)));
  auto found = hn::TableLookupLanes(hn::Load(d, values), index);
  for (int first = lanes; first < size; first += lanes) {
    found = hn::IfThenElse(
        hn::RebindMask(d, hn::Lt(states, hn::Set(di, first))), found,
        hn::TableLookupLanes(hn::Load(d, values + first), index));
  }
  return found;
}

// A size of 0 is left to run time.
template <bool kWide, int kSlots, int kConstraints>
class Passes {
 public:
  HWY_INLINE explicit Passes(const PathBlock& block) : block_(block) {
    for (int c = 0; c < block.size; ++c) {
      const ptrdiff_t copy = block.copies[c];
      tables_[c] = block.tables + copy * block.stages * stage_size();
      moves_[c] = block.moves + copy * block.periods *
                                    MoveRows(kWide, slots()) * block.states;
      reachable_[c] = block.reachable + copy * block.periods * block.chunks;
      starts_[c] = block.initial_states[copy];
    }
  }

  HWY_INLINE double Sum(double* HWY_RESTRICT usage) const {
    const std::array<float, kBlock> values = Backward<false>(nullptr, nullptr);
    std::array<int, kBlock> states = starts_;
    for (int t = 0; t < block_.periods; ++t) {
      float sums[std::max(kConstraints, 1)] = {};
      Forward(t, &states, [&](int /*c*/, int l, float used) {
        if (kConstraints > 0) {
          sums[l] += used;
        } else {
          usage[t * constraints() + l] += used;
        }
      });
      for (int l = 0; l < kConstraints; ++l)
        usage[t * constraints() + l] += sums[l];
    }
    return std::accumulate(values.begin(), values.end(), 0.0);
  }

  HWY_INLINE std::array<ScreenedPath, kBlock> Screen(const float* radii,
                                                     float* usage) const {
    const std::array<float, kBlock> values = Backward<false>(nullptr, nullptr);
    std::array<int, kBlock> states = starts_;
    for (int t = 0; t < block_.periods; ++t) {
      Forward(t, &states, [&](int c, int l, float used) {
        usage[(t * kBlock + c) * constraints() + l] = used;
      });
    }
    // The path itself earns no bonus, and so keeps its value to the bit.
    const std::array<float, kBlock> rivals = Backward<true>(radii, usage);
    std::array<ScreenedPath, kBlock> paths;
    for (int c = 0; c < kBlock; ++c)
      paths[c] = {values[c], rivals[c] <= values[c]};
    return paths;
  }

 private:
  HWY_INLINE int slots() const { return kSlots > 0 ? kSlots : block_.slots; }
  HWY_INLINE int constraints() const {
    return kConstraints > 0 ? kConstraints : block_.constraints;
  }
  HWY_INLINE ptrdiff_t width() const {
    return kWide ? block_.chunks * kStateLanes : kStateLanes;
  }
  HWY_INLINE ptrdiff_t slot_size() const {
    return (1 + constraints()) * width();
  }
  HWY_INLINE ptrdiff_t stage_size() const { return slots() * slot_size(); }
  HWY_INLINE ptrdiff_t StageAt(int period) const {
    return block_.rows[period] * stage_size();
  }
  HWY_INLINE uint8_t* BestMoves(ptrdiff_t period) const {
    return block_.best_moves + period * kBlock * width();
  }
  HWY_INLINE const uint8_t* Moves(int c, ptrdiff_t period, int slot) const {
    return moves_[c] +
           (period * MoveRows(kWide, slots()) + (kWide ? slot : slot / 2)) *
               block_.states;
  }

  // The best paths' values. With kBonus, for differing from `usage`; without,
  // records each best slot, if narrow as kStateLanes * slot + the next state.
  template <bool kBonus>
  HWY_INLINE std::array<float, kBlock> Backward(const float* radii,
                                                const float* usage) const {
    const Floats d;
    const Ints di;
    const Bytes db;
    const int count = slots();
    // By the period's parity, place in the block and state.
    alignas(
        64) float values[2 * kBlock * (kWide ? kMostWideStates : kStateLanes)];
    std::fill_n(values, 2 * kBlock * width(), 0.0F);
    for (int t = block_.periods - 1; t >= 0; --t) {
      const auto decay = hn::Set(d, t > 0 ? block_.decays[t - 1] : 1.0F);
      const float* const prices = block_.prices + t * constraints();
      const ptrdiff_t stage = StageAt(t);
      for (int c = 0; c < block_.size; ++c) {
        const float* const later = values + ((~t & 1) * kBlock + c) * width();
        float* const now = values + ((t & 1) * kBlock + c) * width();
        for (int lane = 0; lane < block_.states;
             lane += static_cast<int>(hn::Lanes(d))) {
          if (kWide &&
              reachable_[c][t * block_.chunks + lane / kStateLanes] == 0)
            continue;
          auto best = hn::Zero(d);
          auto best_move = hn::Zero(di);
#pragma GCC unroll 3
          for (int slot = 0; slot < count; ++slot) {
            const float* const rows =
                tables_[c] + stage + slot * slot_size() + lane;
            auto next =
                hn::PromoteTo(di, hn::LoadU(db, Moves(c, t, slot) + lane));
            if (!kWide)
              next = slot % 2 == 1
                         ? hn::ShiftRight<4>(next)
                         : hn::And(next, hn::Set(di, kStateLanes - 1));
            auto value = hn::Load(d, rows);
            for (int l = 0; l < constraints(); ++l) {
              const auto used = hn::Load(d, rows + (1 + l) * width());
              value = hn::Sub(value, hn::Mul(hn::Set(d, prices[l]), used));
              if constexpr (kBonus) {
                const auto own =
                    hn::Set(d, usage[(t * kBlock + c) * constraints() + l]);
                value = hn::Add(value, hn::Mul(hn::Set(d, radii[l]),
                                               hn::AbsDiff(used, own)));
              }
            }
            value = hn::Add(value, Lookup(later, width(), next));
            const auto mark =
                kWide ? hn::Set(di, slot)
                      : hn::Or(next, hn::Set(di, slot * kStateLanes));
            best_move = slot == 0 ? mark
                                  : hn::IfThenElse(
                                        hn::RebindMask(di, hn::Gt(value, best)),
                                        mark, best_move);
            best = slot == 0 ? value : hn::Max(best, value);
          }
          hn::Store(hn::Mul(best, decay), d, now + lane);
          if constexpr (!kBonus) {
            hn::StoreU(
                hn::TruncateTo(
                    db, hn::BitCast(hn::RebindToUnsigned<Ints>(), best_move)),
                db, BestMoves(t) + c * width() + lane);
          }
          if (!kWide && hn::Lanes(d) == kStateLanes) break;
        }
      }
    }
    std::array<float, kBlock> best = {};
    for (int c = 0; c < block_.size; ++c)
      best[c] = values[c * width() + starts_[c]];
    return best;
  }

  // Makes one period's best moves, calling use(place, constraint, usage).
  template <typename Use>
  HWY_INLINE void Forward(int period, std::array<int, kBlock>* states,
                          Use use) const {
    const ptrdiff_t stage = StageAt(period);
    for (int c = 0; c < block_.size; ++c) {
      int& state = (*states)[c];
      const unsigned move = BestMoves(period)[c * width() + state];
      const unsigned slot = kWide ? move : move / kStateLanes;
      const float* const rows = tables_[c] + stage + slot * slot_size() + state;
      state = kWide ? Moves(c, period, slot)[state] : move % kStateLanes;
      for (int l = 0; l < constraints(); ++l)
        use(c, l, rows[(1 + l) * width()]);
    }
  }

  // A copy, since a store of bytes could otherwise alias any member.
  const PathBlock block_;
  std::array<const float*, kBlock> tables_ = {};
  std::array<const uint8_t*, kBlock> moves_ = {};
  std::array<const uint16_t*, kBlock> reachable_ = {};
  std::array<int, kBlock> starts_ = {};
};

}  // namespace

double BestPathsOnTarget(const PathBlock& block, double* usage) {
  if (block.wide && block.slots == 2 && block.constraints == 1)
    return Passes<true, 2, 1>(block).Sum(usage);
  if (block.wide && block.constraints == 1)
    return Passes<true, 0, 1>(block).Sum(usage);
  if (block.wide) return Passes<true, 0, 0>(block).Sum(usage);
  if (block.slots == 2 && block.constraints == 1)
    return Passes<false, 2, 1>(block).Sum(usage);
  if (block.constraints == 1) return Passes<false, 0, 1>(block).Sum(usage);
  if (block.constraints == 2) return Passes<false, 0, 2>(block).Sum(usage);
  return Passes<false, 0, 0>(block).Sum(usage);
}

std::array<ScreenedPath, kBlock> ScreenPathsOnTarget(const PathBlock& block,
                                                     const float* radii,
                                                     float* usage) {
  if (block.wide) return Passes<true, 0, 0>(block).Screen(radii, usage);
  if (block.slots == 2 && block.constraints == 1)
    return Passes<false, 2, 1>(block).Screen(radii, usage);
  return Passes<false, 0, 0>(block).Screen(radii, usage);
}

}  // namespace wcdp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wcdp {

HWY_EXPORT(BestPathsOnTarget);
HWY_EXPORT(ScreenPathsOnTarget);

double BestPaths(const PathBlock& block, double* usage) {
  return HWY_DYNAMIC_DISPATCH(BestPathsOnTarget)(block, usage);
}

std::array<ScreenedPath, kBlock> ScreenPaths(const PathBlock& block,
                                             const float* radii, float* usage) {
  return HWY_DYNAMIC_DISPATCH(ScreenPathsOnTarget)(block, radii, usage);
}

}  // namespace wcdp
#endif
